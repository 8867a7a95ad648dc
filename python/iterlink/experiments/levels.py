# SPDX-License-Identifier: GPL-3.0-or-later
"""Signal levels: Eb/N0 beside the SNR, and the search for the level at which something holds."""

import itertools
import math
from numbers import Real
from typing import Any, Callable, Iterable, Optional, Union

from ..checks import check_decibels
from .workers import Link

MAX_POINTS = 10_000
FURTHEST_DB = 64

Decibels = Union[float, Iterable[float]]
# Eb/N0 and the SNR, in dB.
Level = tuple[float, float]


def levels(link: Link, ebn0: Optional[Decibels], snr: Optional[Decibels]) -> list[Level]:
    """Each point's Eb/N0 and SNR in dB, from whichever of the two is given."""
    given = snr if ebn0 is None else ebn0
    if given is None or (ebn0 is not None and snr is not None):
        raise ValueError("give either ebn0 or snr")
    name = "snr" if ebn0 is None else "ebn0"
    values: Any = [given] if isinstance(given, Real) else given
    points = [check_decibels(name, db) for db in itertools.islice(values, MAX_POINTS + 1)]
    if not 1 <= len(points) <= MAX_POINTS:
        raise ValueError(f"{name} must have from 1 to {MAX_POINTS} points")
    rate_db = 10 * math.log10(link.bits_per_slot)
    if ebn0 is None:
        return [(db - rate_db, db) for db in points]
    return [(db, db + rate_db) for db in points]


def bracket(
    too_low: Callable[[float], bool], start: float, resolution: float
) -> Optional[tuple[float, float]]:
    """Two levels at most `resolution` apart, of which only the first is too low."""
    rising, near, step = too_low(start), start, 0.4
    while too_low(far := round(near + (step if rising else -step), 6)) == rising:
        near, step = far, 2 * step
        if step >= FURTHEST_DB:
            return None
    low, high = sorted((near, far))
    while high - low > resolution + 1e-6:
        middle = round((low + high) / 2, 6)
        low, high = (middle, high) if too_low(middle) else (low, middle)
    return low, high
