# SPDX-License-Identifier: GPL-3.0-or-later
"""The look of our figures, and their files: PNG, SVG or PDF. No display is needed."""

import io
import os
from typing import Any, Optional, Sequence

import matplotlib
from matplotlib.figure import Figure

from ..io.files import Path, write_whole
from .tallies import Point

FORMATS = ("png", "svg", "pdf")
# Okabe and Ito's, which colour-blind readers can tell apart. Markers serve in grey too.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31")
MARKERS = tuple("os^DPX*h")
NAMES = {
    "ebn0_db": "$E_b/N_0$ (dB)",
    "snr_db": "SNR (dB)",
    "ber": "Bit error rate",
    "fer": "Frame error rate",
    "per": "Packet error rate",
    "ser": "Symbol error rate",
}

Axes = Any


class NotebookFigure(Figure):
    """Jupyter shows a plain one only once pyplot has been loaded."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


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


def new_axes(
    x_label: str, y_label: str, size: tuple[float, float] = (5.6, 4.0), given: Axes = None
) -> Axes:
    axes = given or NotebookFigure(figsize=size, layout="constrained").subplots()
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
    """Each round of the colours starts at the next marker, so 64 curves all differ."""
    turn, place = divmod(number, len(COLOURS))
    look = {"color": COLOURS[place], "marker": MARKERS[(place + turn) % len(MARKERS)]}
    if turn:
        look["markerfacecolor"] = "white"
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
