# SPDX-License-Identifier: GPL-3.0-or-later
"""The commands against the virtual radios, through gr-uhd's and gr-soapy's own blocks."""

import json
import signal
import time

import pytest
from flowgraphs import random_values
from radios import B210, SET_UPS, SOAPY, X310, finish, follow_the_manual

DATA = random_values(30000).tobytes()
# Slow, so that a busy machine keeps up.
USRP = "--usrp type=virtual --rate 500e3"


@pytest.fixture
def start(bench):
    (bench.folder / "in").write_bytes(DATA)
    return bench.start


@pytest.mark.parametrize("set_up", SET_UPS)
def test_the_manuals_commands_deliver_a_small_file(bench, set_up):
    follow_the_manual(bench, set_up, DATA[:2000])


@pytest.mark.parametrize("link, antennas", [("lt-dstbc", "1"), ("qostbc", "2")])
def test_a_file_crosses_despite_overflows_and_late_bursts(start, tmp_path, link, antennas):
    air = "snr_db=16,doppler=0.005,carrier_offset=-0.04,clock_ppm=30,overflow_every=250000"
    receiver = start("rx out", USRP, "--rx-antennas", antennas, "--json", air=air)
    tuning = "--freq 915e6 --gain 50 --antenna TX/RX --lo-offset -2e6"
    start("tx in", USRP, tuning, "--link", link, "--rounds 0", air="late_every=5")
    out, error = finish(receiver)
    *news, last = map(json.loads, out.splitlines())
    assert (tmp_path / "out").read_bytes() == DATA
    assert news and last["carrier_offset_hz"] == pytest.approx(-10000, abs=1000)
    assert f"overflowed {last['overflows']} times" in error


def test_late_bursts_are_counted_as_bursts(start):
    """The device reports over 100 late packets for each."""
    words = "tx /dev/null --json --usrp"
    some, all_ = (start(words, B210, air=f"late_every={every}") for every in (3, 1))
    out, error = finish(some)
    report = json.loads(out)
    assert (report["bursts"], report["late_bursts"]) == (7, 2)
    assert 0.25 < report["lost_share"] < 0.35 and "2 bursts reached the USRP late" in error
    assert json.loads(finish(all_, 1)[0])["late_bursts"] == 7


def test_a_hiccup_costs_only_its_own_time(start):
    sender = start("tx in --json --usrp", f"{B210},num_send_frames=16", "--rounds 4")
    receiver = start("rx out --json --usrp", B210)
    receiver.stdout.readline()
    sender.send_signal(signal.SIGSTOP)
    time.sleep(0.06)
    sender.send_signal(signal.SIGCONT)
    report = json.loads(finish(sender)[0])
    assert 0 < report["lost_share"] < 0.3 and 1 <= report["late_bursts"] < report["bursts"] / 2
    finish(receiver)


@pytest.mark.parametrize("devices", ["", "--usrp type=virtual " * 2 + "--channels 0,1,2"])
def test_files_are_swapped_on_the_ideal_device(start, tmp_path, devices):
    (tmp_path / "other").write_bytes(DATA[:777])
    air = "snr_db=15,fading=true,skew=0.25,carrier_skew=0.003,overflow_every=1500000,late_every=9"
    words = "relay in other at_a at_b --json --antenna TX/RX --usrp type=virtual"
    out, error = finish(start(words, devices, air=air))
    assert [(tmp_path / name).read_bytes() for name in ("at_a", "at_b")] == [DATA[:777], DATA]
    assert "bursts reached the USRP late" in error
    assert json.loads(out)["time_slots"] >= 2 * len(DATA) / 494


def test_the_relay_swaps_files_on_ofdm_through_echoes(start, tmp_path):
    (tmp_path / "other").write_bytes(DATA[:777])
    devices = " ".join(f"--usrp {B210},serial={serial}" for serial in "ABR")
    air = "snr_db=24,profile=taps:0/0/7e-6/-2/20e-6/-5,doppler_hz=2"
    finish(start("relay other other at_a at_b --set waveform=ofdm", devices, air=air))
    assert (tmp_path / "at_a").read_bytes() == (tmp_path / "at_b").read_bytes() == DATA[:777]


def test_a_fast_single_carrier_gets_a_word_about_ofdm(start):
    words = "tx /dev/null --rounds 1 --rate 4e6 --link bicm --usrp type=virtual"
    plain, ofdm = start(words), start(words, "--set waveform=ofdm")
    assert "consider --set waveform=ofdm" in finish(plain)[1] and "ofdm" not in finish(ofdm)[1]


def test_a_radio_without_timed_bursts_sends_its_last_one(start, tmp_path):
    """Without spare packets, the file needs every burst. The driver buffers a second."""
    receiver = start("rx out --json --rx-antennas 2 --usrp", B210, air="snr_db=25")
    time.sleep(0.8)
    sender = start(
        "tx in --rounds 1 --set redundancy=0 --freq 2.45e9 --gain 30 --antenna BAND2",
        f"--soapy {SOAPY}lime,ppm=5",
    )
    last = json.loads(finish(receiver, seconds=20)[0].splitlines()[-1])
    assert last["whole"] and last["carrier_offset_hz"] == pytest.approx(12250, abs=5000)
    finish(sender)


def test_a_mistuned_receiver_says_where_the_sender_is_when_interrupted(start):
    sender = start("tx in --rounds 0 --freq 915.3e6 --rate 500e3 --usrp", f"{B210},ppm=0")
    receiver = start("rx out --freq 915e6 --usrp", f"{X310},ppm=0")
    time.sleep(3)
    sender.send_signal(signal.SIGINT)
    receiver.send_signal(signal.SIGINT)
    advice = finish(receiver, 130, seconds=20)[1]
    assert "300 kHz above the centre; give --symbol-rate 250000 and --freq 9153000" in advice
    assert finish(sender, 130, seconds=20)[1] == "iterlink: interrupted\n"
