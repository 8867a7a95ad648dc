# SPDX-License-Identifier: GPL-3.0-or-later
"""Tests, curves and the live display on the virtual USRP."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from gnuradio import iterlink
from known_data import noisy, sent
from radios import B210, finish, refusal

SHORT = "--set burst_symbols=20000"


def test_rx_counts_a_live_test_and_ends_with_it(bench):
    receiver = bench.start(f"rx --test --json --usrp {B210},serial=R", air="snr_db=6")
    time.sleep(2)
    finish(bench.start(f"tx --test 30 --link bicm --set code=none {SHORT} --usrp {B210},serial=S"))
    report = json.loads(finish(receiver)[0].splitlines()[-1])
    assert report["bursts"] + report["lost_bursts"] + report["unheard_bursts"] == 30
    assert report["bursts"] >= 15 and report["snr_db"] == pytest.approx(6, abs=0.4)
    assert report["ber"] == pytest.approx(0.023, rel=0.5)


def test_the_transmit_gain_steps_the_measured_level(bench):
    radios = f"--usrp {B210},serial=A --usrp {B210},serial=B"
    words = f"measure bicm --set code=none {SHORT} --bursts 4 --json {radios} --gains 30:34:4"
    assert "above the gain of 33 dB" in refusal(bench.start(words, "--gain 33"))
    low, high = json.loads(finish(bench.start(words))[0])
    # The virtual B210 has an SNR of 20 dB in the middle of its 89.75 dB.
    assert [low["snr_db"], high["snr_db"]] == pytest.approx([5.1, 9.1], abs=0.4)
    assert [low["ber"], high["ber"]] == pytest.approx([0.036, 0.0022], rel=0.3)
    assert (low["bursts"], low["parameters"]["measured_on"]) == (4, "virtual USRP")


def test_a_loopback_adds_noise_and_has_the_lowest_gain_unless_told(bench):
    # The bursts lie anywhere in the seeded noise. The SNR of one is measured to about 0.12 dB.
    words = f"measure sp-mlc {SHORT} --bursts 12 --json --usrp {B210} --ebn0 0:4:4"
    silent = bench.start(words.replace(B210, f"{B210},serial=Q --freq 1e9"))
    below, above = json.loads(finish(bench.start(words, "--gain 45"))[0])
    assert [below["ebn0_db"], above["ebn0_db"]] == pytest.approx([0, 4], abs=0.3)
    assert (below["fer"], above["fer"], above["bursts"]) == (1, 0, 12)
    assert "at the lowest transmit gain" in finish(silent, 1)[1]


def offscreen_in(home):
    """Later versions of GNU Radio say so when they find no preferences in a new home."""
    return os.environ | {
        "QT_QPA_PLATFORM": "offscreen", "HOME": str(home), "GR_CONF_LOG_LOG_LEVEL": "warn"
    }


def test_a_frozen_window_does_not_hold_rx_up(command, tmp_path):
    samples = noisy(sent(iterlink.air_link("bicm", burst_symbols=1), 150).ravel(), 0.01)
    words = "rx", "--test", "--gui", "--json", "--from", "-", "--format", "cf32"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    offscreen = offscreen_in(tmp_path)
    with subprocess.Popen([command.path, *words], env=offscreen, **pipes) as receiver:
        # This is more than a pipe holds, so rx has opened its window and is reading.
        receiver.stdin.write(samples[:100000].tobytes())
        children = Path(f"/proc/{receiver.pid}/task/{receiver.pid}/children")
        (window,) = map(int, children.read_text().split())
        os.kill(window, signal.SIGSTOP)
        for first in range(100000, len(samples), 100000):
            receiver.stdin.write(samples[first:first + 100000].tobytes())
            time.sleep(0.06)
        out, error = receiver.communicate(timeout=30)
    assert (receiver.returncode, error) == (0, b"")
    assert json.loads(out.splitlines()[-1])["bursts"] == 150
    assert not Path(f"/proc/{window}").exists()
    no_screen = {"QT_QPA_PLATFORM": "xcb", "DISPLAY": ""}
    assert "--gui cannot open a window" in command.refusal(*words, env=no_screen)


def test_the_widget_shows_every_panel_and_fits_a_laptop(tmp_path):
    script = Path(__file__).parents[1] / "support/drive_display.py"
    done = subprocess.run(
        [sys.executable, "-B", script], capture_output=True, text=True, timeout=60,
        env=offscreen_in(tmp_path),
    )
    assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    shown = json.loads(done.stdout)
    assert shown["summary"].startswith("sp-mlc on ofdm, SNR") and "bits wrong" in shown["summary"]
    assert shown["size"][0] <= 1366 and shown["size"][1] <= 700
    assert shown["points"]["spectrum"] == 1024 and shown["points"]["channel"] == 800
    assert shown["points"]["constellation"] == 2048 + 32
    assert shown["points"]["passes"] == 9 and shown["points"]["errors"] > 0
    # Its event loop stood still for all 200 bursts.
    assert shown["counted"] == 200 and shown["points"]["snr"] == 64
