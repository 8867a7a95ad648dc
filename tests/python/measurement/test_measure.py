# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole curves, on the simulated radio channel and on recordings."""

import math

import numpy as np
import pandas as pd
import pytest
from gnuradio import iterlink
from gnuradio.iterlink.devices.radio import Radio, set_gain
from known_data import noisy, sent, variance_for

UNCODED = {"code": "none", "burst_symbols": 20000}


def qpsk_ber(ebn0_db):
    return math.erfc(10 ** (ebn0_db / 20)) / 2


def meets_the_closed_form(points, levels):
    assert [point["ebn0_db"] for point in points] == pytest.approx(levels, abs=0.3)
    for point in points:
        assert qpsk_ber(point["ebn0_db"] + 0.2) < point["ber"] < qpsk_ber(point["ebn0_db"] - 0.5)
    return True


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_the_simulated_channel_and_a_recording_meet_the_closed_form(tmp_path, waveform):
    settings = UNCODED | {"waveform": waveform}
    air = {"carrier_offset": 0.01, "delay": 3.4}
    curve = iterlink.measure("bicm", parameters=settings, air=air, ebn0=[2, 6], bursts=6)
    assert meets_the_closed_form(curve.points, [2, 6])

    bursts = sent(iterlink.air_link("bicm", **settings), 6)
    bursts[2] = 0
    (0.03 * noisy(bursts.ravel(), variance_for(12, waveform))).tofile(path := tmp_path / "a.cf32")
    points = iterlink.measure("bicm", recording=path, ebn0=[2, 6], bursts=12).points
    assert meets_the_closed_form(points, [2, 6])
    assert (points[0]["bursts"], points[0]["lost_bursts"]) == (10, 2)
    assert (points[0]["parameters"]["code"], points[0]["parameters"]["waveform"]) == (
        "none", waveform
    )
    for link, more, cause in [
        ("bicm", {"ebn0": 10}, "cannot reach 10.0 dB"),
        ("sp-mlc", {"ebn0": 2}, "are of bicm, and not sp-mlc"),
        ("bicm", {"ebn0": 2, "parameters": {"code": "ra:3"}}, "code is none, and not ra:3"),
    ]:
        with pytest.raises(ValueError, match=cause):
            iterlink.measure(link, recording=path, **more)


@pytest.mark.parametrize("name", ["points.csv", "points.json"])
def test_a_measurement_goes_on_from_its_file_as_if_unbroken(tmp_path, name):
    def measured(**options):
        air = {"fading": True, "burst_loss": 0.3}
        settings = {"burst_symbols": 2060}
        curve = iterlink.measure("bicm", parameters=settings, air=air, ebn0=[4, 8], **options)
        return [point["counts"] for point in curve.points]

    out = tmp_path / name
    measured(bursts=5, out=out, jobs=1)
    assert measured(bursts=12, out=out) == (whole := measured(bursts=12, jobs=3))
    assert whole != measured(bursts=12, seed=1) and 1 < whole[0]["lost_bursts"] < 9
    table = pd.read_csv(out) if name.endswith("csv") else pd.read_json(out)
    assert list(table["frames"]) == [24, 24] and list(table["format_version"]) == [2, 2]
    before = out.read_bytes()
    with pytest.raises(ValueError, match="its air is"):
        iterlink.measure("bicm", parameters={"burst_symbols": 2060}, ebn0=4, out=out)
    with pytest.raises(ValueError, match="not made by a sweep"):
        iterlink.sweep(iterlink.link("bicm"), ebn0=4, out=out)
    assert out.read_bytes() == before


def test_the_intervals_allow_for_bursts_that_fade_as_a_whole():
    """The truth is Rayleigh's closed form. Frames taken as independent would mostly miss it."""
    truth = (1 - math.sqrt(10 / 11)) / 2
    link = iterlink.air_link("bicm", code="none", bits=64, burst_symbols=1000)
    points = [
        iterlink.measure(link, air={"fading": True}, ebn0=10, bursts=25, seed=seed).points[0]
        for seed in range(12)
    ]
    # The deepest fades lose their bursts, which then add nothing to the BER.
    assert sum(point["ber_low"] < 0.8 * truth < point["ber_high"] for point in points) >= 10
    assert np.median([point["ber_high"] / point["ber_low"] for point in points]) < 30


def test_the_command_plots_beside_the_ideal_and_shows_a_hopeless_point(command, tmp_path):
    words = "--snr", "-12:3:7.5", "--bursts", 2, "--set", "burst_symbols=2060"
    hopeless, _, found = command.json("measure", "bicm", *words, "--plot", tmp_path / "a.svg")
    assert (hopeless["ber"], hopeless["fer"], hopeless["snr_db"]) == (None, 1, -12)
    assert found["bursts"] == 2
    picture = (tmp_path / "a.svg").read_text()
    for label in ("Measured: simulated radio channel", "Ideal sweep: awgn", "Capacity"):
        assert label in picture
    assert "without a radio" in command.refusal("measure", "bicm", "--ebn0", 1, "--gain", 3)
    assert "gains are a radio's" in command.refusal("measure", "bicm", "--gains", 3)


def test_the_relays_link_is_measured_on_its_uplink():
    curve = iterlink.measure("pnc", snr=[-0.5, 1.5], bursts=1)
    assert [point["fer"] for point in curve.points] == [1, 0]
    assert curve.link.parameters["decoder"] == "joint"


def test_a_gain_that_is_a_limit_is_never_rounded_up():
    def taken(gain, step):
        steps = []
        radio = Radio("", 1e9, 1e6, gain, gain_is_limit=True)
        set_gain(radio, 0, 60, lambda asked: steps.append(round(asked / step) * step) or steps[-1])
        return steps[-1]

    assert [taken(30.2, 0.25), taken(30, 1), taken(13, 8), taken(None, 1)] == [30, 30, 8, 0]
