# SPDX-License-Identifier: GPL-3.0-or-later
"""The commands against the virtual USRP, through gr-uhd's own blocks."""

import json
import os
import subprocess

import pytest
from flowgraphs import random_values

DATA = random_values(30000).tobytes()
# Slow, so that a busy machine keeps up.
USRP = ["--usrp", "type=virtual", "--rate", "500e3"]


@pytest.fixture
def start(command, offline, tmp_path):
    (tmp_path / "in").write_bytes(DATA)
    started = []

    def start_command(*words, air="", **environment):
        environment["ITERLINK_VIRTUAL_USRP"] = f"air={tmp_path}/air,{air}"
        started.append(
            subprocess.Popen(
                [*offline, command.path, *words],
                cwd=tmp_path,
                env=os.environ | environment,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
            )
        )
        return started[-1]

    yield start_command
    for process in started:
        process.kill()
        process.communicate()


def finish(process, status=0):
    out, error = process.communicate(timeout=90)
    assert process.returncode == status, error
    return out, error


@pytest.mark.parametrize("link, antennas", [("lt-dstbc", "1"), ("qostbc", "2")])
def test_a_file_crosses_despite_overflows_and_late_bursts(start, tmp_path, link, antennas):
    air = "snr_db=16,doppler=0.005,carrier_offset=-0.04,clock_ppm=30,overflow_every=250000"
    receiver = start("rx", "out", *USRP, "--rx-antennas", antennas, "--json", air=air)
    tuning = ["--freq", "915e6", "--gain", "50", "--antenna", "TX/RX", "--lo-offset", "2e6"]
    start("tx", "in", *USRP, *tuning, "--link", link, "--rounds", "0", air="late_every=5")
    out, error = finish(receiver)
    *news, last = map(json.loads, out.splitlines())
    assert (tmp_path / "out").read_bytes() == DATA
    assert news and last["carrier_offset_hz"] == pytest.approx(-10000, abs=1000)
    assert f"overflowed {last['overflows']} times" in error


@pytest.mark.parametrize("every, status", [(3, 0), (1, 1)])
def test_late_bursts_are_counted_and_named(start, every, status):
    sender = start("tx", "/dev/null", *USRP, "--rounds", "2", "--json", air=f"late_every={every}")
    out, error = finish(sender, status)
    report = json.loads(out)
    assert report["bursts"] // every <= report["late_bursts"] <= report["bursts"]
    assert "bursts reached the USRP late" in error


@pytest.mark.parametrize(
    "devices", [[], ["--usrp", "type=virtual", "--usrp", "type=virtual", "--channels", "0,1,2"]]
)
def test_files_are_swapped_on_one_device_and_on_three(start, tmp_path, devices):
    (tmp_path / "other").write_bytes(DATA[:777])
    air = "snr_db=15,fading=true,skew=0.25,carrier_skew=0.003,overflow_every=1500000,late_every=9"
    out, error = finish(
        start("relay", "in", "other", "at_a", "at_b", *USRP, *devices, "--json", air=air)
    )
    assert [(tmp_path / name).read_bytes() for name in ("at_a", "at_b")] == [DATA[:777], DATA]
    assert "bursts reached the USRP late" in error
    assert json.loads(out)["time_slots"] >= 2 * len(DATA) / 494


@pytest.mark.parametrize(
    "words, air, cause",
    [
        ("tx in --link qostbc", "channels=2", "too few channels: 2, where this needs 4"),
        ("rx out --rx-antennas 2", "channels=1", "too few channels: 1, where this needs 2"),
        ("tx in --rate 3e6", "", "changed the rate from 3000000 to 2985074"),
        ("rx out --freq 1e6", "", "cannot tune to 1e+06 Hz"),
        ("rx out --antenna J2", "", "no antenna 'J2'"),
        ("rx out", "snr=3", "unknown parameter 'snr'"),
    ],
)
def test_what_a_device_cannot_do_is_named(start, tmp_path, words, air, cause):
    _, error = finish(start(*words.split(), "--usrp", "type=virtual", air=air), 2)
    (line,) = error.splitlines()
    assert cause in line and not (tmp_path / "out").exists()


def test_a_missing_device_is_named(start, tmp_path):
    (tmp_path / "none").mkdir()
    _, error = finish(start("rx", "out", *USRP, UHD_MODULE_PATH=str(tmp_path / "none")), 2)
    assert error == "iterlink: no USRP was found for 'type=virtual'\n"


def test_a_receiver_gives_up_at_its_timeout(start):
    assert "no burst was found" in finish(start("rx", "out", *USRP, "--timeout", "0.5"), 1)[1]
