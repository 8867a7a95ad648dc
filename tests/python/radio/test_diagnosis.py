# SPDX-License-Identifier: GPL-3.0-or-later
"""When no file arrives, rx names the true cause, and no other."""

import fcntl
import os
import pty
import struct
import subprocess
import termios

import numpy as np
import pytest
from gnuradio import iterlink
from gnuradio.iterlink.devices.diagnosis import Band, Evidence, diagnose
from gnuradio.iterlink.devices.deliveries import NOTHING_HEARD
from signals import antennas, late, noise, noisy, resampled, run_command, shifted, signal, tone

QAM = {"modulation": "64qam", "code": "none"}


def clipped(samples, limit):
    return np.clip(np.complex64(samples).view(np.float32) / limit, -1, 1).view(np.complex64)


def foreign():
    """Another system's QPSK, at another symbol rate."""
    symbols = 1j ** np.random.default_rng(1).integers(0, 4, 30000)
    return noisy(shifted(resampled(0.4 * symbols, 8), 0.44), 20)


def jammed():
    """The preambles are left alone."""
    sent = signal()
    period = iterlink.air_link().burst_samples
    hit = abs(np.arange(len(sent)) % period - period / 2) < period / 2 - 6000
    return noisy(sent, 25) + hit * noise(len(sent), -5, 2)


CASES = {
    "noise": (lambda: noise(300000, 0), "no_signal", "no signal"),
    "zeros": (lambda: np.zeros(300000), "no_signal", "a constant"),
    "nothing": (lambda: np.zeros(0), "no_signal", "empty"),
    "a tone": (lambda: noisy(tone(300000, 0.1, 0), 20), "unknown", "but no preamble"),
    "weak packets": (lambda: noisy(signal(), 1), "weak", "too weak, at an SNR of"),
    "weak preambles": (lambda: noisy(signal(), -7), "weak", "too weak"),
    "weak 64QAM": (lambda: noisy(signal("bicm", **QAM), 17), "weak", "too weak"),
    "coarse": (lambda: np.round(0.75 * signal()) / 128, "weak", "converter"),
    "clipped": (lambda: clipped(noisy(signal("qostbc"), 25), 0.05), "clipping", "lower the gain"),
    "clipped 64QAM": (lambda: clipped(signal("bicm", **QAM), 0.4), "clipping", "lower the gain"),
    "slower": (lambda: noisy(resampled(signal(), 2.4), 15), "rate", "--symbol-rate 20833"),
    "faster": (lambda: noisy(resampled(signal(), 0.5), 20), "rate", "--rate 2e+06"),
    "a little slower": (lambda: noisy(resampled(signal(), 1.002), 15), "rate", "-rate 49900"),
    "off": (lambda: noisy(shifted(signal(), 0.3), 10), "frequency", "--freq 9153000"),
    "an echo": (lambda: np.convolve(signal(), [1, 0, 0.8]), "echoes", "OFDM"),
    "a far echo": (lambda: noisy(signal() + 0.9 * late(signal(), 61), 20), "echoes", "OFDM"),
    "a late antenna": (lambda: antennas()[0] + late(antennas()[1], 2), "echoes", "delay"),
    "a faint echo on 64QAM": (
        lambda: np.convolve(signal("bicm", **QAM), [1, 0, 0, 0, 0.18]), "echoes", "-15 dB"
    ),
    "the end": (lambda: signal("bicm", burst_symbols=8000)[-60000:], "incomplete", "--rounds"),
    "foreign": (foreign, "unknown", "a signal 440 kHz above the centre, but no preamble"),
    "jammed": (jammed, "unknown", "interference"),
}


@pytest.mark.parametrize("case", CASES)
def test_the_true_cause_is_named(tmp_path, case):
    make, cause, words = CASES[case]
    np.complex64(make()[:260000]).tofile(tmp_path / "in_915MHz_1Msps.cf32")
    # What is given is not searched for.
    given = "rx out --from in_915MHz_1Msps.cf32 --freq 915e6 --symbol-rate 5e5".split()
    status, report, error = run_command(tmp_path, *given)
    assert (status, report["cause"]) == (1, cause), error
    assert words in error and report["failure"] in error


@pytest.mark.parametrize("trouble", ["dropped_bursts", "overflows"])
@pytest.mark.parametrize("count, cause", [(1, "incomplete"), (30, "slow")])
def test_the_receiver_is_blamed_only_for_a_real_share_of_the_bursts(trouble, count, cause):
    counts = {"bursts": 50, "packets_seen": 320, "packets_kept": 315, trouble: count}
    seen = Evidence(NOTHING_HEARD | counts, [], None, Band(), 1e6, 915e6, True)
    assert diagnose(seen).name == cause


@pytest.mark.parametrize("columns", [40, 80])
def test_the_status_line_fits_the_terminal(command, tmp_path, columns):
    np.complex64(noisy(shifted(np.tile(signal(), 4), 0.02), 1)).tofile(tmp_path / "in.cf32")
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    words = [command.path, *"rx out --from in.cf32 --rate 1e6".split()]
    subprocess.run(words, cwd=tmp_path, stderr=theirs, timeout=60)
    shown, _, _ = os.read(ours, 1 << 16).decode().partition("iterlink: ")
    os.close(ours), os.close(theirs)
    assert "SNR" in shown and "\n" not in shown
    assert max(map(len, shown.split("\r"))) < columns
