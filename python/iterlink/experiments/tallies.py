# SPDX-License-Identifier: GPL-3.0-or-later
"""The counts of one point of a sweep, when it ends, and the figures that come from them."""

import math
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np

from .. import iterlink_python as kit
from ..checks import check_whole
from .custom_links import Columns
from .workers import Link

FORMAT_VERSION = 2
DEFAULT_FRAMES = 20
# Where only errors are asked for, a point that has none must still end.
DEFAULT_BITS = 10**9
MOST = 2**62

Point = dict[str, Any]
Counts = dict[str, int]


@dataclass(frozen=True)
class Stop:
    """A point ends with the frame that meets any of these. `errors` are wrong frames."""

    frames: int = MOST
    errors: int = MOST
    bits: int = MOST
    seconds: float = math.inf

    @staticmethod
    def of(
        frames: Optional[int], errors: Optional[int], bits: Optional[int], seconds: Optional[float]
    ) -> "Stop":
        if frames is None and bits is None and seconds is None:
            frames, bits = (DEFAULT_FRAMES, None) if errors is None else (None, DEFAULT_BITS)
        if seconds is not None and not seconds > 0:
            raise ValueError(f"seconds must be above 0, not {seconds}")
        counts = {"frames": frames, "errors": errors, "bits": bits}
        given = {
            name: check_whole(name, n, 1, MOST) for name, n in counts.items() if n is not None
        }
        return Stop(seconds=seconds or math.inf, **given)

    def reached(self, counts: Counts, seconds: float) -> bool:
        return bool(counts) and (
            counts["frames"] >= self.frames
            or counts["frame_errors"] >= self.errors
            or counts["bits"] >= self.bits
            or seconds >= self.seconds
        )


def added(counts: Counts, columns: Columns, stop: Stop) -> Counts:
    """With the frames of a batch, up to the one that ends the point."""
    frames = 1 + min(
        int(np.searchsorted(columns[name].cumsum(), limit - counts.get(name, 0)))
        for name, limit in (("frame_errors", stop.errors), ("bits", stop.bits))
    )
    columns = {name: column[:frames] for name, column in columns.items()}
    errors, failed = columns["bit_errors"], np.flatnonzero(columns["frame_errors"])
    more = {name: int(column.sum()) for name, column in columns.items()}
    more |= {"frames": len(errors), "squared_errors": int(errors @ errors)}
    for name in filter(lambda name: name.startswith("errors after"), columns):
        more[f"frame {name}"] = int(np.count_nonzero(columns[name]))
    total = counts | {name: counts.get(name, 0) + count for name, count in more.items()}
    total["worst_errors"] = max(counts.get("worst_errors", 0), int(errors.max()))
    if len(failed):
        total.setdefault("first_failed_frame", counts.get("frames", 0) + int(failed[0]))
    return dict(sorted(total.items()))


def _own_figures(link: Link, counts: Counts) -> Point:
    figures: Point = {}
    for name, count, per, listed in link._figures():
        value = counts[count] / counts[per] if per else counts[count]
        figures[name] = [*figures.get(name, []), value] if listed else value
    if "watched_bits" in counts:
        passes = [f"errors after {number + 1}" for number in range(link.passes)]
        figures["ber_by_pass"] = [counts[name] / counts["watched_bits"] for name in passes]
        figures["fer_by_pass"] = [counts[f"frame {name}"] / counts["frames"] for name in passes]
    return figures


def unused_in(link: Any) -> dict[str, str]:
    """The parameters that do not apply to a link, each with what it needs."""
    return dict(link._choice.unused) if isinstance(link, kit.link) else {}


def origin(inputs: dict[str, str]) -> Point:
    """The fields that say what made a point, beside its link's parameters."""
    return {
        "format_version": FORMAT_VERSION,
        "release": kit.__version__,
        "instruction_set": kit.instruction_set(),
        "inputs": inputs,
    }


def point_of(
    link: Link, level: tuple[float, float], seed: int, counts: Counts, seconds: float
) -> Point:
    frames, bits, errors = counts["frames"], counts["bits"], counts["bit_errors"]
    wrong, spread = counts["frame_errors"], (counts["squared_errors"], counts["worst_errors"])
    ber_low, ber_high = kit._bit_error_interval(frames, wrong, bits, errors, *spread)
    fer_low, fer_high = kit._frame_error_interval(frames, wrong)
    return {
        "ebn0_db": level[0],
        "snr_db": level[1],
        "frames": frames,
        "bits": bits,
        "bit_errors": errors,
        "ber": errors / bits,
        "ber_low": ber_low,
        "ber_high": ber_high,
        "frame_errors": wrong,
        "fer": wrong / frames,
        "fer_low": fer_low,
        "fer_high": fer_high,
        **_own_figures(link, counts),
        "first_failed_frame": counts.get("first_failed_frame"),
        "seconds": seconds,
        "link": link.name,
        "seed": seed,
        "parameters": link.parameters,
        "counts": counts,
    }
