# SPDX-License-Identifier: GPL-3.0-or-later
"""The result of a sweep."""

from dataclasses import dataclass
from typing import Any, Mapping, Optional, Sequence, Union

from ..io.files import Path
from .tallies import Point
from .workers import Link


@dataclass(frozen=True)
class Curve:
    """The result of a sweep. Each point has the fields of `iterlink sweep --json`.

    `varied` names the parameters that differ between points, and `axis` the field swept.
    """

    link: Link
    points: list[Point]
    varied: tuple[str, ...] = ()
    axis: str = "ebn0_db"

    def plot(self, path: Optional[Path] = None, **options: Any) -> Any:
        """See iterlink.plot."""
        return plot([self], path, **options)


def plot(
    curves: Union[Sequence[Curve], Mapping[str, Curve]],
    path: Optional[Path] = None,
    *,
    y: Optional[str] = None,
    x: Optional[str] = None,
    limits: bool = False,
) -> Any:
    """Draws curves, or curves by label, saves them if there is a path, and returns the figure.

    `y` is a field: by default `fer` under block fading, and else `ber`. One that is a list, such
    as `ber_by_pass`, gives a line for each entry. Bars are 95% intervals, and an open triangle is
    the upper bound of a point without errors. `limits` adds the capacity or the outage.
    """
    # Matplotlib takes long to load, and a flowgraph can do without.
    from .curve_plots import plot_curves

    if isinstance(curves, Mapping):
        return plot_curves(list(curves.items()), path, y, x, limits)
    return plot_curves([(curve.link.name, curve) for curve in curves], path, y, x, limits)
