# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the overflows of a driver that reports none, by the computer's clock."""

import time
from typing import Callable

WINDOW_SECONDS = 0.3
# More than a driver's buffer, and than its latency varies.
LEAST_LOSS_SECONDS = 0.02
MOST_CLOCK_ERROR = 300e-6


class SampleClock:
    """Samples that come late are made up for, and those that were dropped never are.

    So each lasting rise in the time by which the samples lag the clock is an overflow.
    """

    def __init__(self, samples: Callable[[], int], rate: float) -> None:
        self._samples, self._rate = samples, rate
        self._window_end, self._least = 0.0, float("inf")
        self._floors: list[float] = []

    @property
    def overflows(self) -> int:
        return max(len(self._floors) - 1, 0)

    def check(self) -> None:
        """Call it many times a second."""
        samples, now = self._samples(), time.monotonic()
        if not samples:
            return
        lag = now - samples / self._rate
        if now >= self._window_end:
            if self._window_end:
                self._settle(self._least)
            self._window_end, self._least = now + WINDOW_SECONDS, lag
        self._least = min(self._least, lag)

    def _settle(self, lag: float) -> None:
        floors = self._floors
        while len(floors) > 1 and lag < floors[-2] + LEAST_LOSS_SECONDS:
            floors.pop()  # it was only a backlog
        if not floors or lag > floors[-1] + LEAST_LOSS_SECONDS:
            floors.append(lag)
        floors[-1] = min(lag, floors[-1] + MOST_CLOCK_ERROR * WINDOW_SECONDS)
