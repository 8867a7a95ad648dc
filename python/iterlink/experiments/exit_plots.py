# SPDX-License-Identifier: GPL-3.0-or-later
"""EXIT charts as figures."""

from typing import Any, Optional

import numpy as np
from matplotlib.figure import Figure

from ..io.files import Path
from .plots import Axes, finish, new_axes, plain, style

# An exit_charts.ExitChart. That module imports this one, to give its class a method that plots.
ExitChart = Any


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
