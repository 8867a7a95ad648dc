# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual USRP must be as strict as UHD's source says that a real one is."""

import json
import os
import subprocess
import sys

import pytest
from pytest import approx


@pytest.fixture(scope="module")
def seen(offline, root, tmp_path_factory):
    air = f"air={tmp_path_factory.mktemp('air')}/air,leakage_db=10"
    words = [*offline, sys.executable, root / "tests/python/support/usrp_probes.py"]
    environment = os.environ | {"ITERLINK_VIRTUAL_USRP": air}
    return json.loads(subprocess.check_output(words, env=environment, timeout=100))


def test_a_b210s_time_doubles_when_a_streamer_halves_its_clock(seen):
    assert seen["automatic clock"] == [32, 16, 2000]
    assert seen["fixed clock"] == [16, 16, 1000]


def test_a_b210_refuses_a_stream_only_when_it_starts(seen):
    assert "30.72 MHz" in seen["too fast"]
    assert "two channels one way and one the other" in seen["two one ways"]


def test_each_board_has_its_own_time_and_lock(seen):
    assert seen["two boards"] == [1000, 0]
    assert seen["locks"] == [True, False]


def test_each_late_packet_is_reported_on_each_channel(seen):
    """The burst is four packets, or five if the scheduler has cut one."""
    assert seen["late packets"] in (8, 10)


def test_a_b210_takes_few_samples_ahead(seen):
    assert 15000 < seen["taken ahead"] <= 24000


def test_gains_change_the_snr(seen):
    """An SNR of 20 dB in the symbol rate is 17 dB in the sample rate."""
    assert seen["usual"] == approx([0, -20, -37], abs=0.5)
    assert seen["louder"] == approx([0, -14, -37], abs=0.5)
    assert seen["less gain"] == approx([0, -58, -60], abs=0.5)


def test_a_receiver_hears_what_it_is_tuned_to(seen):
    assert seen["detuned"][0] == approx(-100e3, abs=40) and -21 < seen["detuned"][1] < -19
    assert seen["fast oscillator"][0] == approx(2000, abs=40)
    assert -75 < seen["elsewhere"][1] < -60


def test_a_transmitter_leaks_and_takes_its_port(seen):
    assert seen["own"][1] == approx(-10, abs=0.5)
    assert seen["own port"][1] < -80 and seen["own port"][2] == approx(-60, abs=0.5)


def test_a_sink_may_report_after_its_flowgraph_is_gone(offline, root, tmp_path):
    words = [*offline, sys.executable, root / "tests/python/support/outlived_listener.py"]
    environment = os.environ | {"ITERLINK_VIRTUAL_USRP": f"air={tmp_path}/air"}
    assert subprocess.run(words, env=environment, timeout=30).returncode == 0
