# SPDX-License-Identifier: GPL-3.0-or-later
"""Loads gr-uhd, and waits for a USRP's sensors."""

import os
import time
from typing import Any, Callable

VIRTUAL_USRP_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "uhd_modules")
# Two pulses per second, and some more.
LOCK_SECONDS = 2.3


def uhd() -> Any:
    """UHD reads its environment when it is loaded, so it is imported late."""
    os.environ.setdefault("UHD_MODULE_PATH", VIRTUAL_USRP_FOLDER)
    os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "error")
    os.environ.setdefault("UHD_LOG_FASTPATH_DISABLE", "1")
    from gnuradio import uhd as library

    return library


def comes_true(condition: Callable[[], object]) -> bool:
    deadline = time.monotonic() + LOCK_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.02)
    return True
