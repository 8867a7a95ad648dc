# SPDX-License-Identifier: GPL-3.0-or-later
"""When a recording's samples were taken."""

import bisect
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from typing import Optional, Sequence


def text_of(time: datetime) -> str:
    """As SigMF writes it."""
    return time.astimezone(timezone.utc).replace(tzinfo=None).isoformat("T", "microseconds") + "Z"


@dataclass(frozen=True)
class Capture:
    """A run of samples without a break. `time` is its first one's, in ISO 8601 and UTC."""

    sample: int
    time: Optional[str] = None
    frequency: Optional[float] = None


def _parsed(text: str) -> datetime:
    time = datetime.fromisoformat(text.replace("Z", "+00:00"))
    return time if time.tzinfo else time.replace(tzinfo=timezone.utc)


def standard_time(text: str) -> Optional[str]:
    """None if it is no time. One in SigMF's form stays as it is, with all its digits."""
    text = text.strip().upper()
    try:
        usual = text_of(_parsed(text))
    except (ValueError, OverflowError):
        return None
    return text if text.endswith("Z") and text[:19] == usual[:19] else usual


def time_at(captures: Sequence[Capture], sample: float, rate: Optional[float]) -> Optional[str]:
    """Only its own capture can tell, since any time may have passed between two."""
    index = bisect.bisect_right([each.sample for each in captures], max(sample, 0)) - 1
    if index < 0 or (start := captures[index].time) is None:
        return None
    if (samples := sample - captures[index].sample) == 0:
        return start
    try:
        return text_of(_parsed(start) + timedelta(seconds=samples / rate)) if rate else None
    except OverflowError:
        return None
