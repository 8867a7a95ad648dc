# SPDX-License-Identifier: GPL-3.0-or-later
"""The result of a sweep."""

from dataclasses import dataclass
from typing import Any, Mapping, Optional, Sequence, Union

from ..io.files import Path
from .point_tables import flattened, table_lines
from .tallies import Point
from .workers import Link

SUMMARY_FIELDS = ("ebn0_db", "snr_db", "frames", "frame_errors", "ber", "fer", "mean_passes")


@dataclass(frozen=True)
class Curve:
    """The result of sweep() or measure(). It prints as a table.

    Attributes:
        link: The link that was swept. For a measurement it is the ideal counterpart.
        points: A dictionary for each point, with the fields of `iterlink sweep --json`, such as
            `ebn0_db`, `ber`, `fer` and their 95% intervals.
        varied: The names of the parameters that differ between points.
        axis: The field that was swept, `ebn0_db` or `snr_db`.

    Example:
        >>> table = iterlink.sweep("bicm", ebn0=[1, 2, 3], frames=10).to_pandas()
        >>> table["ebn0_db"].tolist()
        [1.0, 2.0, 3.0]
    """

    link: Link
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


def plot(
    curves: Union[Sequence[Curve], Mapping[str, Curve]],
    path: Optional[Path] = None,
    *,
    y: Optional[str] = None,
    x: Optional[str] = None,
    limits: bool = False,
) -> Any:
    """Draws curves, and returns the Matplotlib figure.

    Bars are 95% intervals, and an open triangle is the upper bound of a point without errors.

    Args:
        curves: A list of them, or a dictionary by label.
        path: A .png, .svg or .pdf file to save the figure in.
        y: The field to draw: by default `fer` under block fading, and else `ber`. One that is a
            list, such as `ber_by_pass`, gives a line for each entry.
        x: The field along the axis, by default the one that was swept.
        limits: Whether to add the capacity limit or the outage probability.

    Example:
        >>> curve = iterlink.sweep("bicm", ebn0=[1, 2, 3], frames=10)
        >>> figure = iterlink.plot({"Convolutional code": curve}, y="fer")
    """
    # Matplotlib takes long to load, and a flowgraph can do without.
    from .curve_plots import plot_curves

    if isinstance(curves, Mapping):
        return plot_curves(list(curves.items()), path, y, x, limits)
    return plot_curves([(curve.link.name, curve) for curve in curves], path, y, x, limits)
