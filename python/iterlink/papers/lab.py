# SPDX-License-Identifier: GPL-3.0-or-later
"""What the papers' experiments share."""

import math
import os
import re
from dataclasses import dataclass
from typing import Any, Iterable, Optional, Sequence

from .. import iterlink_python as kit
from ..experiments.curves import Curve
from ..experiments.levels import levels
from ..experiments.plots import Axes, finish
from ..experiments.sweeps import Sweeper
from ..experiments.tallies import Point, Stop

QUICK_SHARE = 0.1
ERRORS = 100

# What is compared, the published value, and ours.
Row = tuple[str, str, str]


@dataclass(frozen=True)
class Finding:
    paper: str
    what: str
    published: str
    measured: str


@dataclass(frozen=True)
class Lab:
    folder: str
    quick: bool = False
    format: str = "png"
    seed: int = 0
    jobs: Optional[int] = None
    client: Any = None

    def curve(
        self,
        name: str,
        grid: Iterable[float],
        bits: float,
        /,
        *,
        floor: float = 0,
        errors: int = ERRORS,
        by_pass: bool = False,
        axis: str = "ebn0_db",
        **parameters: Any,
    ) -> Curve:
        """Up the grid until the BER is at the floor, with at most so many bits a point."""
        link, share = kit.link(name, **parameters), QUICK_SHARE if self.quick else 1
        stop = Stop(errors=math.ceil(errors * share**0.5), bits=math.ceil(bits * share))
        words = [
            name,
            *(f"{key}={value}" for key, value in parameters.items()),
            *["by-pass"] * by_pass,
        ]
        out = os.path.join(
            self.folder, "points", re.sub(r"[^\w=.-]", "_", " ".join(words)) + ".csv"
        )
        points: list[Point] = []
        with Sweeper(
            link,
            stop,
            seed=self.seed,
            jobs=self.jobs,
            client=self.client,
            by_pass=by_pass,
            out=out,
        ) as sweeper:
            for db in grid:
                level = levels(link, *((db, None) if axis == "ebn0_db" else (None, db)))[0]
                points.append(sweeper.measure(link, level))
                if floor >= 0 and points[-1]["ber"] <= floor:
                    break
        return Curve(link, points, axis=axis)

    def save(self, axes: Axes, name: str, **legend: Any) -> None:
        finish(axes, os.path.join(self.folder, f"{name}.{self.format}"), **legend)


def steps(first: float, last: float, step: float) -> list[float]:
    return [round(first + number * step, 6) for number in range(round((last - first) / step) + 1)]


def crossing(curve: Curve, field: str, target: float, index: Optional[int] = None) -> float:
    """Where the rate last falls through the target, on a logarithmic scale, or NaN."""
    pairs = [(p[curve.axis], p[field] if index is None else p[field][index]) for p in curve.points]
    for (low, above), (high, below) in reversed(list(zip(pairs, pairs[1:]))):
        if above > target >= below:
            share = math.log(above / target) / math.log(above / below) if below else 0.5
            return float(low + share * (high - low))
    return math.nan


def db(level: float, digits: int = 1) -> str:
    return "not reached" if math.isnan(level) else f"{level:.{digits}f} dB"


def mark(axes: Axes, x: Sequence[float], y: Sequence[float], colours: Any = "white") -> None:
    """Values that the paper's text gives."""
    axes.scatter(x, y, s=75, marker="*", c=colours, edgecolors="black", linewidths=0.6, zorder=5)
    axes.scatter(
        [], [], s=75, marker="*", c="white", edgecolors="black", linewidths=0.6, label="Published"
    )
