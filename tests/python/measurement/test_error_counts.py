# SPDX-License-Identifier: GPL-3.0-or-later
"""Test bursts, through channels that are written in NumPy."""

import json
import math

import numpy as np
import pytest
from gnuradio import iterlink
from hypothesis import given, settings
from hypothesis import strategies as st
from known_data import counted, messages_of, noisy, sent, variance_for
from scipy.special import erfcinv
from split_mix import bits_of

WAVEFORMS = ["single-carrier", "ofdm"]
SHORT = {"code": "none", "bits": 64, "burst_symbols": 32, "waveform": "ofdm"}


def through_air(bursts, waveform, snr_db):
    """With a frequency offset, a delay between two samples, a phase and a gain."""
    samples = np.concatenate([np.zeros(700), bursts.sum(axis=1).ravel(), np.zeros(700)])
    delay = np.exp(-0.8j * np.pi * np.fft.fftfreq(len(samples)))
    delayed = np.fft.ifft(np.fft.fft(samples) * delay)
    turned = delayed * np.exp(1j + 0.004j * np.pi * np.arange(len(samples)))
    return 0.1 * noisy(turned.astype(np.complex64), variance_for(snr_db, waveform))


@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_uncoded_qpsk_meets_the_closed_form(waveform):
    bursts = sent(iterlink.air_link("bicm", code="none", waveform=waveform), 4)
    for snr_db in (4, 7, 10, 13):
        report = counted(through_air(bursts, waveform, snr_db))
        ebn0_of_ber = 20 * math.log10(erfcinv(2 * report["ber"] + 1e-30))
        assert report["snr_db"] == pytest.approx(snr_db, abs=0.3)
        assert report["ebn0_db"] == pytest.approx(report["snr_db"] - 10 * math.log10(2), abs=1e-6)
        assert 20 * math.log10(report["evm"]) == pytest.approx(-snr_db, abs=0.3)
        assert report["raw_ber"] == report["ber"] and report["bits"] == 4 * 2**17
        if snr_db < 13:
            assert ebn0_of_ber == pytest.approx(snr_db - 3.01, abs=0.3)
            assert ebn0_of_ber == pytest.approx(report["ebn0_db"], abs=0.5)
            assert 0.7 * report["ber"] < report["ber_low"] < report["ber"]
            assert report["ber"] < report["ber_high"] < 1.4 * report["ber"]


@pytest.mark.parametrize("waveform", WAVEFORMS)
@pytest.mark.parametrize(
    "name, snr_db, settings",
    [
        ("lt-dstbc", 4, {"frame_bits": 8000}),
        ("bicm", 2.5, {"passes": 4, "labelling": "anti-gray", "code": "rsc:7,5"}),
        ("qostbc", 11, {"rotation": 0.5}),
        ("sp-mlc", 2.2, {}),
        ("vlc-cm", 1.0, {}),
        ("pnc", 0.7, {}),
        ("uplink", 1.3, {"decoder": "joint", "labelling": "gray"}),
    ],
)
def test_every_link_is_counted_before_and_after_each_pass(name, snr_db, settings, waveform):
    if name == "uplink":
        link = iterlink.two_way_link(waveform=waveform, **settings)
    else:
        link = iterlink.air_link(name, waveform=waveform, burst_symbols=13000, **settings)
    bursts = sent(link, 1 if name == "uplink" else 3)
    paths = np.exp(1j * np.arange(bursts.shape[1]) ** 2)[:, None]
    report = counted(through_air(bursts * paths, waveform, snr_db))
    assert (report["link"], report["uplink"]) == (link.name, name == "uplink")
    assert (report["bursts"], report["lost_bursts"]) == (len(bursts), 0)
    assert report["snr_db"] == pytest.approx(snr_db, abs=0.6)
    by_pass = report["ber_by_pass"]
    assert len(by_pass) == link.parameters["passes"] and by_pass[-1] == report["ber"]
    assert 0.02 < report["raw_ber"] < 0.3 and report["ber"] < report["raw_ber"] / 5
    assert by_pass[0] > report["ber"] and report["fer_by_pass"][-1] == report["fer"]
    assert len(report["ber_by_level"]) == (4 if name == "sp-mlc" else 0)


@pytest.fixture(scope="module")
def many():
    return sent(iterlink.air_link("bicm", **SHORT), 600)[:, 0]


def census(bursts):
    report = counted(noisy(np.ravel(bursts), 1e-4))
    assert report["frames"] == report["bursts"] + report["lost_bursts"]
    assert report["frame_errors"] == report["lost_bursts"]
    assert (report["bits"], report["bit_errors"]) == (64 * report["bursts"], 0)
    return [report[f"{kind}bursts"] for kind in ("", "lost_", "repeated_", "unheard_")]


@pytest.mark.parametrize("removed", [1, 255, 256, 257, 512, 590])
def test_bursts_that_are_cut_out_are_counted_exactly(many, removed):
    kept = np.concatenate([many[:5], many[5 + removed:][:5]])
    assert census(kept) == [10, removed, 0, 590 - removed]


def test_a_silent_start_is_lost_and_a_sender_that_stops_is_unheard(many):
    silenced = many.copy()
    silenced[:300] = silenced[310:] = 0
    assert census(silenced) == [10, 300, 0, 290]
    assert census(silenced[297:312]) == [10, 3, 0, 587]
    assert census([*many[:50], *silenced[:50]]) == [50, 0, 0, 550]
    half = many.shape[1] // 2
    assert census(many[300:310].ravel()[half:-half]) == [8, 0, 0, 592]


@settings(max_examples=10)
@given(st.lists(st.integers(0, 599), min_size=1, max_size=12))
def test_a_burst_counts_once_in_any_order(many, numbers):
    found, span = len(set(numbers)), max(numbers) - min(numbers) + 1
    assert census(many[numbers]) == [found, span - found, len(numbers) - found, 600 - span]


def test_runs_add_up_and_another_link_starts_the_counts_again(many):
    second = sent(iterlink.air_link("bicm", **SHORT), 3, sender=2)[:, 0]
    assert census([*many[:4], second[0], second[2]]) == [6, 1, 0, 596]
    other = sent(iterlink.air_link("bicm", **SHORT | {"bits": 128}), 2)
    report = counted(np.concatenate([*many[:4], other.ravel()]))
    assert (report["bursts"], report["bits"], report["link_changes"]) == (2, 256, 1)


def test_the_data_is_that_of_the_format():
    bursts = sent(iterlink.air_link("bicm", **SHORT), 258, sender=513)[256:]
    for serial, burst in enumerate(iterlink.decode_bursts(bursts.ravel()), 256):
        assert (burst.content, burst.number) == ("test", serial % 256)
        assert list(burst.llrs[0] > 0) == bits_of(513 << 32 | serial, 0, 64)


def test_the_llrs_are_the_same_without_the_known_data():
    """decode_bursts never makes that data. At this SNR any help from it would show."""
    link = iterlink.air_link("sp-mlc", waveform="ofdm", burst_symbols=6400)
    samples = through_air(sent(link, 2), "ofdm", 1)
    tapped = messages_of(iterlink.test_receiver(), samples, "llrs", "stats")
    blind = np.concatenate([burst.llrs_by_pass for burst in iterlink.decode_bursts(samples)])
    assert np.array_equal([llrs for _, llrs in tapped["llrs"]], blind.reshape(len(blind), -1))
    assert 0.02 < tapped["stats"][-1]["ber"] < 0.3


def test_the_commands_report_the_totals(command, tmp_path):
    words = "--link", "bicm", "--set", "burst_symbols=2060"
    report = command.json("tx", "--test", 5, "--to", tmp_path / "air", *words)
    assert (report["bursts"], report["frames"]) == (5, 10)
    data = tmp_path / "air.sigmf-data"
    bursts = np.fromfile(data, np.complex64).reshape(5, -1)
    bursts[3] = 0
    noisy(bursts, variance_for(1, "single-carrier")).tofile(data)
    done = command.run("rx", "--test", "--from", data, "--json")
    last = json.loads(done.stdout.splitlines()[-1])
    assert (done.returncode, last["bursts"], last["lost_bursts"], last["frames"]) == (0, 4, 1, 10)
    assert last["bits"] == 8192 and last["ber"] == last["bit_errors"] / 8192 > 0
    assert last["fer"] == last["frame_errors"] / 10 and last["ber_is_over"] == "the bursts found"
    text = command.run("rx", "--test", "--from", data).stdout.decode()
    assert "4 found, 1 lost" in text and "over the bursts found" in text
    done = command.run("rx", tmp_path / "out", "--from", data)
    assert done.returncode == 1 and b"that needs rx --test" in done.stderr


@pytest.mark.parametrize(
    "words, cause",
    [
        ("tx file --test 1 --to a", "takes no file"),
        ("tx --to a", "give the file to send"),
        ("tx --test 0 --to a", "never finish"),
        ("tx --test -1 --to a", "the bursts of a test must be"),
        ("tx --test 1 --uplink --to a", "only the link pnc has an uplink"),
        ("rx out --test --from -", "writes no file"),
    ],
)
def test_wrong_uses_are_refused(command, tmp_path, words, cause):
    assert cause in command.refusal(*words.split(), cwd=tmp_path)
    assert list(tmp_path.iterdir()) == []
