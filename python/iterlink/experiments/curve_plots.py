# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against a level or a parameter, beside their limits."""

import dataclasses
import itertools
import math
from typing import Any, Iterable, Optional, Sequence

import numpy as np
from matplotlib.figure import Figure

from ..io.files import Path
from .limits import capacity_limit, has_block_fading, outage
from .plots import Axes, draw_rates, finish, new_axes, plain, style
from .tallies import Point

# A curves.Curve. That module imports this one, to give its class a method that plots.
Curve = Any


def draw_limit(axes: Axes, curve: Curve, x: str, **look: Any) -> None:
    """The outage under block fading, and otherwise the capacity."""
    look = {"color": "0.3", "linewidth": 1, "linestyle": ":"} | look
    shift = 0 if x == "snr_db" else 10 * math.log10(curve.link.bits_per_slot)
    if has_block_fading(curve.link):
        levels = [point[x] for point in curve.points]
        span = np.linspace(min(levels), max(levels), 50)
        rates = np.array([outage(curve.link, level + shift) for level in span])
        shown = rates >= axes.get_ylim()[0]
        axes.plot(span[shown], rates[shown], **{"label": "Outage limit"} | look)
    elif (ebn0_db := capacity_limit(curve.link)) is not None:
        place = ebn0_db + 10 * math.log10(curve.link.bits_per_slot) - shift
        axes.axvline(place, **{"label": "Capacity"} | look)


def _lines(curve: Curve, label: str, x: str) -> Iterable[tuple[str, list[Point]]]:
    names = [name for name in curve.varied if f"set_{name}" != x]
    for values, points in itertools.groupby(
        curve.points, lambda point: [point[f"set_{name}"] for name in names]
    ):
        varied = ", ".join(f"{name} {value}" for name, value in zip(names, values))
        yield plain(varied or label), list(points)


def _with(curve: Curve, *names: str) -> list[Point]:
    """A measured point at which no burst was found lacks some figures."""
    return [point for point in curve.points if all(point.get(name) is not None for name in names)]


def plot_curves(
    named: Sequence[tuple[str, Curve]],
    path: Optional[Path],
    y: Optional[str],
    x: Optional[str],
    limits: bool,
) -> Figure:
    first = named[0][1]
    y = y or ("fer" if has_block_fading(first.link) else "ber")
    one_level = len({round(point[first.axis], 6) for point in _with(first, first.axis)}) == 1
    x = x or (f"set_{first.varied[-1]}" if one_level and first.varied else first.axis)
    for name in (x, y):
        if not _with(first, name):
            raise ValueError(f"the points have no field {name!r} to plot")
    named = [(label, dataclasses.replace(each, points=_with(each, x, y))) for label, each in named]
    rate, _, listed_by = y.partition("_by_")
    axes = new_axes(plain(x.removeprefix("set_")) if x.startswith("set_") else x, rate)
    lines = [line for label, curve in named for line in _lines(curve, label, x)]
    numbers = itertools.count()
    for label, points in lines:
        for index in range(len(points[0][y])) if listed_by else [None]:
            entry = "" if index is None else f"{listed_by} {index + 1}"
            text = ", ".join(filter(None, [label if len(lines) > 1 or not entry else "", entry]))
            draw_rates(axes, points, x, y, text, index, **style(next(numbers)))
    if limits and x in ("ebn0_db", "snr_db"):
        draw_limit(axes, named[0][1], x)
    return finish(axes, path)
