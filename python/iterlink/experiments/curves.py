# SPDX-License-Identifier: GPL-3.0-or-later
"""The result of a sweep."""

import os
from dataclasses import dataclass
from typing import Any, Mapping, Optional, Sequence, Union

from ..io.files import Path
from .point_tables import flattened, table_lines
from .result_files.formats import damage_named, is_csv, read_points, typed
from .tallies import Point

SUMMARY_FIELDS = ("ebn0_db", "snr_db", "frames", "frame_errors", "ber", "fer", "mean_passes")


@dataclass(frozen=True)
class Curve:
    """The result of sweep() or measure(). It prints as a table.

    Attributes:
        link: The link that was swept. For a measurement it is the ideal counterpart, and
            for a loaded curve it has only a `name` and `parameters`.
        points: A dictionary for each point, with the fields of `iterlink sweep --json`, such as
            `ebn0_db`, `ber`, `fer` and their 95% intervals.
        varied: The names of the parameters that differ between points.
        axis: The field that was swept, `ebn0_db` or `snr_db`.

    Example:
        >>> table = iterlink.sweep("bicm", ebn0=[1, 2, 3], frames=10).to_pandas()
        >>> table["ebn0_db"].tolist()
        [1.0, 2.0, 3.0]
    """

    link: Any
    points: list[Point]
    varied: tuple[str, ...] = ()
    axis: str = "ebn0_db"

    def plot(self, path: Optional[Path] = None, **options: Any) -> Any:
        """Draws it, and returns the Matplotlib figure.

        Args:
            path: A .png, .svg or .pdf file to save it in.
            **options: Those of iterlink.plot.
        """
        return plot([self], path, **options)

    def to_pandas(self) -> Any:
        """Returns a pandas table with a row for each point, and a column for each list entry."""
        try:
            import pandas
        except ImportError:
            raise ImportError("a table needs pandas, which is python3-pandas on Debian") from None
        return pandas.DataFrame(map(flattened, self.points))

    def __repr__(self) -> str:
        shown = {f"set_{name}" for name in self.varied} | {*SUMMARY_FIELDS}
        hidden = {name for point in self.points for name in point} - shown
        return "\n".join([f"Curve of {self.link!r}", *table_lines(self.points, hidden)])


@dataclass(frozen=True)
class SavedLink:
    name: str
    parameters: dict[str, Any]

    def __repr__(self) -> str:
        return f"the saved link {self.name!r}"


def load_curve(path: Path, *, axis: str = "ebn0_db") -> Curve:
    """Returns the Curve in a file of sweep() or measure(), whichever release saved it.

    Args:
        path: The .csv or .json file.
        axis: The field to plot against, `ebn0_db` or `snr_db`.

    Example:
        >>> swept = iterlink.sweep("bicm", ebn0=[1, 2], frames=10, out="bicm.csv")
        >>> iterlink.load_curve("bicm.csv").points == swept.points
        True
    """
    path = os.fspath(path)
    with damage_named(f"cannot load {path!r}: {{}}"):
        points = list(map(typed, read_points(path))) if is_csv(path) else read_points(path)
        if not points:
            raise ValueError("it is empty")
        parameters = points[0]["parameters"]
        varied = tuple(
            name for name in parameters
            if any(f"set_{name}" in each or each["parameters"].get(name) != parameters[name]
                   for each in points)
        )
        for point in points:
            point |= {f"set_{name}": point["parameters"].get(name) for name in varied}
    return Curve(SavedLink(points[0]["link"], parameters), points, varied, axis)


def plot(
    curves: Union[Sequence[Curve], Mapping[str, Curve]],
    path: Optional[Path] = None,
    *,
    y: Optional[str] = None,
    x: Optional[str] = None,
    limits: bool = False,
    ax: Any = None,
) -> Any:
    """Draws curves, and returns the Matplotlib figure.

    Bars are 95% intervals, and an open triangle is the upper bound of a point without errors.

    Args:
        curves: A list of them, or a dictionary by label.
        path: A .png, .svg or .pdf file to save the figure in.
        y: The field to draw: by default `fer` under block fading, and else `ber`. One that is a
            list, such as `ber_by_pass`, gives a line for each entry.
        x: The field along the axis, by default the one that was swept.
        limits: Whether to add each curve's capacity limit or outage probability.
        ax: Matplotlib axes to draw on, in place of a new figure.

    Example:
        >>> curve = iterlink.sweep("bicm", ebn0=[1, 2, 3], frames=10)
        >>> figure = iterlink.plot({"Convolutional code": curve}, y="fer")
    """
    # Matplotlib takes long to load, and a flowgraph can do without.
    from .curve_plots import plot_curves

    if isinstance(curves, Mapping):
        return plot_curves(list(curves.items()), path, y, x, limits, ax)
    return plot_curves([(curve.link.name, curve) for curve in curves], path, y, x, limits, ax)
