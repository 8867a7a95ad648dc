# SPDX-License-Identifier: GPL-3.0-or-later
"""Figures for papers, as PNG, SVG or PDF. No display is needed."""

import io
import itertools
import math
import os
from typing import Any, Iterable, Optional, Sequence

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from .exit_charts import ExitChart
from ..io.files import write_whole
from .limits import capacity_limit, has_block_fading, outage
from .sweeps import Curve, Path
from .tallies import Point

FORMATS = ("png", "svg", "pdf")
# Okabe and Ito's, which colour-blind readers can tell apart. Markers serve in grey too.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31")
MARKERS = "os^DPX*h"
NAMES = {
    "ebn0_db": "$E_b/N_0$ (dB)",
    "snr_db": "SNR (dB)",
    "ber": "Bit error rate",
    "fer": "Frame error rate",
    "per": "Packet error rate",
    "ser": "Symbol error rate",
}

Axes = Any


def plain(text: object) -> str:
    """Matplotlib would take dollars for mathematics, and hide a label that starts with _."""
    return str(text).replace("$", r"\$").replace("_", "\u200b_", str(text).startswith("_"))


def format_of(path: Path) -> str:
    ending = os.path.splitext(path)[1][1:].lower()
    if ending not in FORMATS:
        raise ValueError(
            f"a plot's file must end in .png, .svg or .pdf, unlike {os.fspath(path)!r}"
        )
    return ending


def new_axes(x_label: str, y_label: str, size: tuple[float, float] = (5.6, 4.0)) -> Axes:
    axes = Figure(figsize=size, layout="constrained").subplots()
    axes.set(xlabel=NAMES.get(x_label, x_label), ylabel=NAMES.get(y_label, y_label))
    axes.grid(which="major", color="0.85", linewidth=0.6)
    axes.tick_params(which="both", direction="in", top=True, right=True, labelsize=9)
    axes.set_axisbelow(True)
    return axes


def finish(axes: Axes, path: Optional[Path], **legend: Any) -> Figure:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(**{"fontsize": 8, "framealpha": 0.92, "edgecolor": "0.8"} | legend)
    if path is not None:
        picture = io.BytesIO()
        # Publishers refuse Type 3 fonts.
        with matplotlib.rc_context({"pdf.fonttype": 42}):
            axes.figure.savefig(picture, format=format_of(path), dpi=200)
        write_whole(os.fspath(path), picture.getvalue())
    return axes.figure


def style(number: int, **changes: Any) -> dict[str, Any]:
    look = {"color": COLOURS[number % len(COLOURS)], "marker": MARKERS[number % len(MARKERS)]}
    return look | {"markersize": 4, "linewidth": 1.2} | changes


def draw_rates(
    axes: Axes,
    points: Sequence[Point],
    x: str,
    y: str,
    label: str,
    index: Optional[int] = None,
    **look: Any,
) -> None:
    """With intervals where there are some. The first point without errors is an upper bound."""
    points = sorted(points, key=lambda point: point[x])
    rates = [point[y] if index is None else point[y][index] for point in points]
    seen = [point for point, rate in zip(points, rates) if rate > 0]
    above_zero = [rate for rate in rates if rate > 0]
    axes.set_yscale("log")
    axes.plot([point[x] for point in seen], above_zero, label=label, **look)
    if f"{y}_high" not in points[0]:
        return
    ends = [[point[name] for point in seen] for name in (x, f"{y}_low", f"{y}_high")]
    # An interval from one or two frames reaches down for decades.
    ends[1] = [max(low, rate / 30) for low, rate in zip(ends[1], above_zero)]
    axes.vlines(*ends, color=look["color"], linewidth=0.8, alpha=0.55)
    for point in [point for point in points if not point[y]][:1]:
        axes.plot(point[x], point[f"{y}_high"], "v", color=look["color"], fillstyle="none")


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


def plot_curves(
    named: list[tuple[str, Curve]],
    path: Optional[Path],
    y: Optional[str],
    x: Optional[str],
    limits: bool,
) -> Figure:
    first = named[0][1]
    y = y or ("fer" if has_block_fading(first.link) else "ber")
    one_level = len({round(point[first.axis], 6) for point in first.points}) == 1
    x = x or (f"set_{first.varied[-1]}" if one_level and first.varied else first.axis)
    for name in (x, y):
        if name not in first.points[0]:
            raise ValueError(f"the points have no field {name!r} to plot")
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
        draw_limit(axes, first, x)
    return finish(axes, path)


def exit_axes(inner: str = "Inner", outer: str = "outer") -> Axes:
    axes = new_axes(
        f"{inner} stage's $I_A$, {outer} stage's $I_E$",
        f"{inner} stage's $I_E$, {outer} stage's $I_A$",
        (4.8, 4.6),
    )
    axes.set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
    return axes


def plot_exit_chart(chart: ExitChart, path: Optional[Path] = None) -> Figure:
    axes, several = exit_axes(), len(chart.outer) > 1
    axes.set_title(f"{plain(chart.link)} at $E_b/N_0$ = {chart.ebn0_db:.2f} dB", fontsize=10)
    nested = not chart.inner or (
        not several and max(abs(a - b) for a, b in zip(chart.demapper, chart.inner[0])) > 0.02
    )
    if nested:
        axes.plot(chart.priors, chart.demapper, label="Demapper alone", **style(2, marker=None))
    for level, (inner, outer, steps) in enumerate(zip(chart.inner, chart.outer, chart.trajectory)):
        name = f"Level {level + 1}" if several else "Inner stage" if nested else "Demapper"
        axes.plot(chart.priors, inner, label=name, **style(level, marker=None))
        look = style(level if several else 1, marker=None, linestyle="--")
        axes.plot(outer, chart.priors, label=None if several else "Decoder", **look)
        fed_back = np.repeat([0, *(step[1] for step in steps)], 2)[:-1]
        given = np.repeat([0, *(step[0] for step in steps)], 2)[1:]
        look = style(level if several else 6, marker=None, linewidth=0.7)
        axes.plot(fed_back, given, label=None if several else "Trajectory", **look)
    if several:
        axes.plot([], [], "k--", linewidth=1.2, label="Their decoders")
        axes.plot([], [], "k", linewidth=0.7, label="Their trajectories")
    return finish(axes, path, loc="lower right")
