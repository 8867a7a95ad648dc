# SPDX-License-Identifier: GPL-3.0-or-later
"""The Eb/N0 at which a link meets an error rate."""

import math
from dataclasses import dataclass
from typing import Any, Optional

from .curves import Curve
from .levels import FURTHEST_DB, bracket, levels
from .sweeps import Sweeper
from .tallies import Point, Stop
from .workers import Link, swept_link

DEFAULT_ERRORS = 100
RESOLUTION_DB = 0.1


@dataclass(frozen=True)
class Threshold:
    """The level at which a link meets an error rate, as find_ebn0() gives it.

    Attributes:
        ebn0_db, snr_db: That level.
        curve: The points that the search measured.

    Example:
        >>> found = iterlink.find_ebn0("bicm", fer=0.5, frames=50, start=2)
        >>> len(found.curve.points) > 2
        True
    """

    ebn0_db: float
    snr_db: float
    curve: Curve


def search(sweeper: Sweeper, link: Link, field: str, target: float, start: float) -> Threshold:
    points: dict[float, Point] = {}

    def too_low(ebn0_db: float) -> bool:
        points[ebn0_db] = sweeper.measure(link, levels(link, ebn0_db, None)[0])
        return bool(points[ebn0_db][field] > target)

    ends = bracket(too_low, start, RESOLUTION_DB)
    if ends is None:
        raise ValueError(f"the {field} does not cross {target:g} within {FURTHEST_DB - 13} dB")
    low, high = ends
    above, below = points[low][field], points[high][field]
    share = math.log(above / target) / math.log(above / below) if below else 0.5
    ebn0_db, snr_db = levels(link, low + share * (high - low), None)[0]
    return Threshold(ebn0_db, snr_db, Curve(link, [points[level] for level in sorted(points)]))


def stop_for(field: str, target: float, errors: Optional[int], **limits: Any) -> Stop:
    """Unless it is limited, a point ends when the target would have given enough errors."""
    if field not in ("ber", "fer") or not 1e-15 <= target < (0.5 if field == "ber" else 1):
        raise ValueError(
            f"the target must be a ber under 0.5 or a fer under 1, not {field}={target}"
        )
    errors = DEFAULT_ERRORS if errors is None else errors
    if all(limit is None for limit in limits.values()):
        # A wrong frame often has several wrong bits.
        enough = {"bits": 5 * errors / target} if field == "ber" else {"frames": errors / target}
        limits |= {name: min(math.ceil(count), 2**62) for name, count in enough.items()}
    return Stop.of(limits.get("frames"), errors, limits.get("bits"), limits.get("seconds"))


def find_ebn0(
    link: Link,
    *,
    ber: Optional[float] = None,
    fer: Optional[float] = None,
    start: float = 5.0,
    errors: Optional[int] = None,
    frames: Optional[int] = None,
    bits: Optional[int] = None,
    seconds: Optional[float] = None,
    **options: Any,
) -> Threshold:
    """Finds the Eb/N0 at which a link meets an error rate, and returns a Threshold.

    It steps out from `start`, halves the gap down to 0.1 dB, and interpolates.

    Args:
        link: A link or its name, or a custom_link.
        ber, fer: The bit or the frame error rate to meet. Give one of the two.
        start: The first Eb/N0 to try, in dB.
        errors: The wrong frames that end a point, by default 100.
        frames, bits, seconds: Other ends of a point, as for sweep().
        **options: `seed`, `jobs`, `client`, `out` and `progress`, as for sweep().

    Example:
        >>> round(iterlink.find_ebn0("bicm", fer=0.4, errors=30, start=2).ebn0_db)
        2
    """
    link = swept_link(link)
    targets = {name: rate for name, rate in (("ber", ber), ("fer", fer)) if rate is not None}
    if len(targets) != 1:
        raise ValueError("give either ber or fer")
    field, target = targets.popitem()
    stop = stop_for(field, target, errors, frames=frames, bits=bits, seconds=seconds)
    with Sweeper(link, stop, **options) as sweeper:
        return search(sweeper, link, field, target, start)
