# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver behind poor front ends, with the faults made in NumPy."""

import numpy as np
import pytest
from bursts import impair, receive
from hypothesis import given, settings
from hypothesis import strategies as st
from signals import DATA, antennas, late, noise, noisy, resampled, shifted, signal, tone


def kept_all(samples):
    data, stats = receive(np.atleast_2d(samples))
    assert data == DATA and stats["packets_kept"] == stats["packets_seen"]
    assert stats["lost_bursts"] == 0
    return stats


@pytest.mark.parametrize("ppm", [-200, 130, 200])
@pytest.mark.parametrize("name, symbols", [("lt-dstbc", 65536), ("bicm", 400000)])
def test_the_clocks_may_differ_over_the_longest_burst(ppm, name, symbols):
    sent = signal(name, burst_symbols=symbols, redundancy=10 if name == "bicm" else 0.3)
    stats = kept_all(noisy(resampled(sent[:1040000], 1 + ppm * 1e-6), 8))
    assert stats["clock_ppm"] == pytest.approx(ppm, abs=10)
    assert stats["snr_db"] == pytest.approx(8, abs=0.7)


@pytest.mark.parametrize("name", ["lt-dstbc", "qostbc", "pnc"])
@pytest.mark.parametrize("invert", [np.conj, lambda samples: samples.imag + 1j * samples.real])
def test_an_inverted_spectrum_is_turned_back(name, invert):
    stats = kept_all(invert(noisy(shifted(signal(name), 0.02), 15)))
    assert stats["inverted"] and stats["carrier_offset"] == pytest.approx(0.04, abs=0.002)


@settings(max_examples=12)
@given(
    st.floats(-0.5, 0.5) | st.floats(-1e-3, 1e-3), st.floats(-15, 10), st.sampled_from([1e-4, 1e4])
)
def test_any_steady_tone_is_cancelled(cycles, level_db, scale):
    sent = signal()
    stats = kept_all(scale * (noisy(sent, 8) + tone(len(sent), cycles, level_db) + 0.2))
    assert 6.8 < stats["snr_db"] < 8.7 and not stats["inverted"]


def test_several_tones_and_one_that_drifts_or_starts_late():
    sent = signal("bicm")
    times = np.arange(len(sent))
    drifting = np.exp(2j * np.pi * (0.05 * times + 1e-9 * times**2))
    others = tone(len(sent), -0.11, 10) + late(tone(len(sent), 0.2, 0), 100000)
    assert receive([noisy(sent, 9) + drifting + others])[0] == DATA


@pytest.mark.parametrize("name", ["lt-dstbc", "bicm"])
@pytest.mark.parametrize("other_db", [-10, -40, None])
def test_an_antenna_of_noise_or_silence_does_no_harm(name, other_db):
    sent = noisy(signal(name), 6.5)
    other = np.zeros(len(sent)) if other_db is None else noise(len(sent), other_db, 2)
    assert kept_all([other, sent])["snr_db"] == pytest.approx(6.5, abs=0.6)


@pytest.mark.parametrize("name, snr_db", [("lt-dstbc", 1.5), ("bicm", 1.5)])
@pytest.mark.parametrize("delay, gain", [(0, 30), (1, 1), (3, 0.03), (100, 1), (-255, 1)])
def test_two_antennas_add_up_whatever_their_gains_and_delays(name, snr_db, delay, gain):
    """Neither antenna alone has enough."""
    sent = np.pad(signal(name), (0, 300))
    pair = [noisy(late(sent, max(0, sign * delay)), snr_db, 2 + sign) for sign in (-1, 1)]
    assert receive([pair[0], gain * 1j * pair[1]])[0] == DATA
    assert delay or receive(pair[:1])[0] == b""


def test_an_antenna_that_is_far_too_late_is_left_out():
    sent = np.pad(signal(), (0, 5000))
    assert receive([noisy(sent, 8, 1), noisy(late(sent, 5000), 8, 2)])[0] == DATA


def test_our_channel_makes_these_faults_as_numpy_does():
    quiet = np.zeros((1, 1 << 15), np.complex64)
    lines = impair(quiet, tone_db=10, tone_frequency=0.25, inverted=True)[0][:16384]
    assert abs(lines @ tone(16384, 0.125, 10)) / 16384 == pytest.approx(1.6, rel=1e-3)
    powers = impair(quiet, 2, snr_db=0, second_noise_db=10).var(axis=1)
    assert powers == pytest.approx([0.32, 3.2], rel=0.03)
    assert receive(impair(antennas(), 2, snr_db=8, second_noise_db=20, tone_db=10))[0] == DATA
