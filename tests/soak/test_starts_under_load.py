# SPDX-License-Identifier: GPL-3.0-or-later
"""A receiver starts and stops on each make without a hang, while the processor is busy."""

import os
import subprocess
import sys
import time

import pytest
from radios import B210, SOAPY, finish

STARTS = 100
RADIOS = [f"--soapy {SOAPY}{make}" for make in ("rtlsdr", "hackrf", "lime", "bladerf", "plutosdr")]


@pytest.mark.parametrize("radio", [*RADIOS, f"--usrp {B210} --rx-antennas 2"])
def test_rx_starts_and_stops(bench, radio):
    # Those that run at once are each other's load.
    at_once, slowest = 2 * len(os.sched_getaffinity(0)), 0.0
    spinner = subprocess.Popen([sys.executable, "-c", "while True: pass"])
    try:
        for first in range(0, STARTS, at_once):
            start = time.monotonic()
            started = [
                bench.start(f"rx out{number} --freq 860e6 --timeout {0.001 + number / 500}", radio)
                for number in range(first, min(first + at_once, STARTS))
            ]
            for each in started:
                assert "no burst was found" in finish(each, 1, 30)[1]
            slowest = max(slowest, time.monotonic() - start)
    finally:
        spinner.kill()
        spinner.wait()
    print(radio, f"{slowest:.1f} s")
    assert slowest < 4  # a stop that hangs is given up after this long
