# SPDX-License-Identifier: GPL-3.0-or-later
"""The tapped delay line, against closed forms and NumPy."""

import json

import numpy as np
import pytest
from flowgraphs import run
from gnuradio import iterlink
from rooms import PROFILES, apartment, delayed, public_data

LATENCY = 16


def bessel_j0(x):
    return np.mean(np.cos(x * np.sin(np.linspace(0, np.pi, 1000, endpoint=False))))


@pytest.mark.parametrize(
    "name, nanoseconds",
    [("EPA", 43), ("EVA", 357), ("ETU", 991), *((f"TDL-{each}", 300) for each in "ABCDE")],
)
def test_a_profile_has_its_standards_delay_spread(name, nanoseconds):
    spread = iterlink.multipath_profile(name, delay_spread=300e-9).delay_spread
    assert spread * 1e9 == pytest.approx(nanoseconds, rel=0.01)


def test_the_cost_207_profiles_are_the_published_ones():
    tables = json.loads(public_data("channels/lte_cost207.json").read_text())
    for name in ("RA", "TU", "BU", "HT"):
        table = tables[f"COST207_{name}"]
        own = iterlink.multipath_profile(np.array(table["delay_ns"]) * 1e-9, table["power_db"])
        named = iterlink.multipath_profile(f"cost207-{name}")
        assert named.delay_spread == pytest.approx(own.delay_spread)


def test_a_measured_response_is_applied_as_numpy_applies_it():
    response = apartment()[7]
    spectrum = np.fft.fft(np.random.default_rng(1).standard_normal(8000).view(complex))
    samples = np.pad(np.fft.ifft(spectrum * (abs(np.fft.fftfreq(4000)) < 0.39)), 500)
    profile = iterlink.multipath_profile.measured([response], 1e9)
    ours = run([iterlink.multipath(profile, 20e6)], np.complex64(samples), chunk=777)
    theirs = delayed(samples, LATENCY + np.arange(192) * 0.02, response / np.linalg.norm(response))
    assert np.std((ours - theirs[:5000])[600:4400]) < 1e-3 * np.std(theirs)


def test_each_tap_of_each_path_fades_on_its_own_as_clarkes_model_says():
    impulses = np.tile(np.eye(50, dtype=np.complex64)[0], 8000)
    block = iterlink.multipath("taps:0/0 5e-3/-3", 1e3, doppler_hz=1, rx_antennas=2, seed=1)
    rows = [row.reshape(-1, 50) for row in run([block], impulses)]
    taps = np.array([row[:, LATENCY + delay] for row in rows for delay in (0, 5)])
    covariance = taps @ taps.conj().T / taps.shape[1]
    assert abs(covariance) == pytest.approx(np.diag([0.666, 0.334] * 2), abs=0.04)
    for lag in (2, 5, 8, 12):
        correlation = np.mean(taps[:, lag:] * taps[:, :-lag].conj()) / np.mean(abs(taps) ** 2)
        assert correlation == pytest.approx(bessel_j0(2 * np.pi * 0.05 * lag), abs=0.03)


def test_uncoded_qpsk_on_subcarriers_meets_the_closed_form_of_rayleigh_fading():
    link = iterlink.link("bicm", code="none", channel="multipath", profile="etu")
    (point,) = iterlink.sweep(link, ebn0=10, frames=6000).points
    assert point["ber"] == pytest.approx(0.5 * (1 - (10 / 11) ** 0.5), rel=0.05)


def test_a_code_gains_from_the_frequency_diversity():
    def fer(profile, **more):
        link = iterlink.link("bicm", channel="multipath", profile=profile, **more)
        return iterlink.sweep(link, ebn0=9, frames=2000).points[0]["fer"]

    delays, powers_db = PROFILES["etu"]
    own = iterlink.multipath_profile(np.array(delays) * 1e-9, powers_db)
    assert 0.17 < fer("taps:0/0") < 0.25
    assert 0.01 < fer("etu") < 0.08 and fer(own) == pytest.approx(fer("etu"), abs=0.003)


@pytest.mark.parametrize("name", [link.name for link in iterlink.link_types()])
def test_every_link_can_be_swept_over_multipath(name):
    small = {"lt-dstbc": {"packets": 300}, "pnc": {"decoder": "joint", "labelling": "gray"}}
    link = iterlink.link(name, channel="multipath", doppler_hz=70, **small.get(name, {}))
    bad, good = iterlink.sweep(link, ebn0=[-6, 25], frames=10).points
    assert bad["fer"] > 0.8 and good["fer"] == 0


def test_responses_come_from_a_file(tmp_path):
    (tmp_path / "room.csv").write_text("# taps a second\r\n1e6\r\n1,0,0,0,0,-1\r\n")
    profile = iterlink.multipath_profile(f"file:{tmp_path}/room.csv")
    assert (profile.longest_delay, profile.delay_spread) == pytest.approx((2e-6, 1e-6))


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: iterlink.multipath_profile("evb"), "must be epa, eva"),
        (lambda: iterlink.multipath_profile("taps:0/0 1e-6"), "DELAY/DB"),
        (lambda: iterlink.multipath_profile.measured([[0, 0]], 1e6), "not all 0"),
        (lambda: iterlink.multipath("etu", 1e10), "longest delay in samples"),
        (lambda: iterlink.impairments(doppler_hz=70), "needs a profile"),
        (lambda: iterlink.link_channel(iterlink.transfer_link("bicm", channel="multipath"), 9),
         "is for sweeps"),
    ],
)
def test_what_cannot_be_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
