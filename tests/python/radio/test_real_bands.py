# SPDX-License-Identifier: GPL-3.0-or-later
"""Pulses, gain steps and cheap oscillators, and the spectrum that we radiate."""

import json

import numpy as np
import pytest
from bursts import impair
from gnuradio import iterlink
from scipy.signal import welch

each_waveform = pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
# Where each link loses a tenth of its frames in noise alone.
CLIFFS_DB = {"lt-dstbc": 2.7, "bicm": 3.0, "sp-mlc": 1.9, "vlc-cm": 1.3, "pnc": 0.7}
# 250 Hz/s at 48 kS/s, in cycles a symbol squared.
DRIFT = 250 / 24e3**2


def fer_of(name, waveform, ebn0, rx_antennas=1, **air):
    link = iterlink.air_link(name, waveform=waveform)
    curve = iterlink.measure(link, ebn0=ebn0, bursts=6, air=air, rx_antennas=rx_antennas)
    return curve.points[0]["fer"]


@each_waveform
@pytest.mark.parametrize("name", CLIFFS_DB)
def test_pulses_cost_under_one_and_a_half_decibels(name, waveform):
    assert fer_of(name, waveform, CLIFFS_DB[name] + 1.5, pulse_share=0.05) < 0.1
    assert fer_of(name, waveform, CLIFFS_DB[name], pulse_share=0.05) > 0.1


@each_waveform
@pytest.mark.parametrize("samples", [20, 1000])
@pytest.mark.parametrize("pulse_db", [6, 30])
def test_pulses_of_any_length_and_power_are_survived(waveform, samples, pulse_db):
    air = {"pulse_share": 0.1, "pulse_samples": samples, "pulse_db": pulse_db}
    assert fer_of("lt-dstbc", waveform, 10, **air) < 0.2


@each_waveform
@pytest.mark.parametrize("name", ["lt-dstbc", "bicm"])
@pytest.mark.parametrize(
    "air",
    [
        {"gain_step_db": 20, "gain_step_every": 30011},
        {"carrier_offset": 0.2},
        {"carrier_offset": -0.2, "inverted": True, "clock_ppm": 50},
        {"carrier_drift": DRIFT},
        {"carrier_drift": -DRIFT, "carrier_offset": 0.15},
    ],
)
def test_a_cheap_radio_costs_under_half_a_decibel(name, waveform, air):
    assert fer_of(name, waveform, CLIFFS_DB[name] + 0.6, **air) < 0.1


@each_waveform
def test_two_antennas_survive_all_at_once(waveform):
    air = {"pulse_share": 0.05, "gain_step_db": 20, "carrier_offset": 0.2, "carrier_drift": -DRIFT}
    assert fer_of("sp-mlc", waveform, 4, 2, **air) < 0.05


def test_the_air_has_the_pulses_the_steps_and_the_drift_that_it_is_given():
    (heard,) = impair(np.zeros((1, 10**6), complex), pulse_share=0.1, pulse_db=10,
                      pulse_samples=100)
    assert np.mean(abs(heard) > 1e-6) == pytest.approx(0.1, abs=0.01)
    assert np.mean(abs(heard[abs(heard) > 1e-6]) ** 2) == pytest.approx(1.6, rel=0.02)
    steps = {"gain_step_db": 20, "gain_step_every": 1000}
    (heard,) = impair(np.ones((1, 3000), complex), carrier_drift=1e-4, **steps)
    assert abs(heard[[999, 1000, 1999, 2000]]) == pytest.approx([1, 0.1, 0.1, 1], rel=0.01)
    cycles_a_symbol = np.angle(heard[2001] / heard[1999]) / (2 * np.pi)
    assert cycles_a_symbol == pytest.approx(0.1, abs=1e-3)


@pytest.mark.parametrize(
    "values, edge",
    [
        ({}, 0.38),
        ({"modulation": "256qam", "space_time": "alamouti", "burst_symbols": 100}, 0.38),
        ({"waveform": "ofdm"}, 0.46),
        ({"waveform": "ofdm", "subcarriers": 64}, 0.46),
        ({"waveform": "ofdm", "subcarriers": 4096, "space_time": "quasi-orthogonal"}, 0.46),
    ],
)
def test_the_spectrum_is_45_decibels_down_outside_its_band(values, edge):
    pdus = [np.random.default_rng(seed).bytes(5000) for seed in range(8)]
    for antenna in iterlink.encode_bursts(iterlink.air_link("bicm", **values), pdus):
        frequencies, powers = welch(antenna, nperseg=512, return_onesided=False, detrend=False)
        outside = powers[abs(frequencies) >= edge].max() / powers[abs(frequencies) < 0.15].mean()
        assert -70 < 10 * np.log10(outside) < -48
        assert abs(np.r_[antenna.real, antenna.imag]).max() < 1


@each_waveform
def test_short_bursts_of_high_order_arrive(waveform):
    values = {"modulation": "256qam", "code": "nr-ldpc:1000,800", "waveform": waveform}
    link = iterlink.air_link("bicm", **values)
    for seed in range(40):
        pdus = [np.random.default_rng(seed).bytes(64)]
        (burst,) = iterlink.decode_bursts(iterlink.encode_bursts(link, pdus))
        assert burst.pdus == pdus


@pytest.mark.parametrize("subcarriers, prefix", [(128, 6), (128, 8), (64, 5)])
def test_a_short_prefix_works_on_a_flat_channel(subcarriers, prefix):
    size = {"subcarriers": subcarriers, "cyclic_prefix": prefix}
    link = iterlink.air_link("bicm", waveform="ofdm", **size)
    (point,) = iterlink.measure(link, ebn0=10, bursts=1).points
    assert point["ber"] == 0 and point["ebn0_db"] == pytest.approx(10, abs=1)


def test_what_cannot_work_is_refused():
    with pytest.raises(ValueError, match="too few pilots; set it to 5 or more"):
        iterlink.air_link("bicm", waveform="ofdm", subcarriers=64, cyclic_prefix=4)
    with pytest.raises(ValueError, match="at least 32 data bits, not 7"):
        iterlink.air_link("bicm", bits=7)


def test_a_plain_receiver_chooses_a_detector_that_works(tmp_path):
    (tmp_path / "sent").write_bytes(bytes(range(256)))
    link = iterlink.air_link("qostbc", modulation="256qam", detector="matched")
    iterlink.send_file(tmp_path / "sent", link, to=tmp_path / "bursts", rounds=1)
    sent = np.fromfile(tmp_path / "bursts.sigmf-data", np.complex64).reshape(-1, 4).T
    impair(sent, snr_db=45).tofile(tmp_path / "heard.cf32")
    assert iterlink.receive_file(tmp_path / "copy", recording=tmp_path / "heard.cf32").whole


@pytest.mark.parametrize(
    "fault, cause, words",
    [
        ({"snr_db": 30, "phase_noise": 0.112}, "unknown", "such as phase noise"),  # 1 kHz wide
        ({"snr_db": 20, "carrier_offset": 0.3}, "frequency", "150 kHz above the centre"),
        (0.3 + 0.1j, "no_signal", "a constant"),
        (np.nan, "no_signal", "not numbers"),
    ],
)
def test_no_wrong_cause_is_named(command, tmp_path, fault, cause, words):
    (tmp_path / "sent").write_bytes(np.random.default_rng(1).bytes(30000))
    link = iterlink.air_link("bicm", waveform="ofdm")
    iterlink.send_file(tmp_path / "sent", link, to=tmp_path / "bursts", rounds=1)
    sent = np.fromfile(tmp_path / "bursts.sigmf-data", np.complex64)[None]
    heard = impair(sent, **fault) if isinstance(fault, dict) else np.full_like(sent, fault)
    # A pipe cannot be read again at the frequency that was found.
    done = command.run(
        "rx", tmp_path / "copy", "--from", "-", "--format", "cf32", "--rate", "1e6", "--json",
        input=heard.tobytes(),
    )
    last = json.loads(done.stdout.splitlines()[-1])
    assert last["cause"] == cause and words in last["failure"]
