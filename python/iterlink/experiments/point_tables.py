# SPDX-License-Identifier: GPL-3.0-or-later
"""The points of a curve as rows of a table."""

from typing import Collection, Iterable, Iterator

from .tallies import Point


def flattened(point: Point) -> Point:
    """With a field for each entry of a list."""
    row: Point = {}
    for name, value in point.items():
        if isinstance(value, list):
            row |= {f"{name}_{number + 1}": each for number, each in enumerate(value)}
        else:
            row[name] = value
    return row


def _cell(name: str, point: Point) -> str:
    value = point[name]
    if value is None:
        return "-"
    if isinstance(value, list):
        return ",".join(f"{each:.1e}" for each in value)
    if name.startswith("set_"):
        return str(value).lower() if isinstance(value, bool) else str(value)
    if name.endswith("_db") or name in ("seconds", "mean_passes"):
        return f"{value:.2f}"
    if not value and f"{name}_high" in point:
        return f"<{point[f'{name}_high']:.1e}"
    return f"{value:.2e}" if isinstance(value, float) and value else f"{value:.0f}"


def table_lines(points: Iterable[Point], hidden: Collection[str]) -> Iterator[str]:
    heading = ""
    for point in points:
        cells = {name: _cell(name, point) for name in point if name not in hidden}
        widths = {name: max(len(name), len(cell), 8) for name, cell in cells.items()}
        if heading != (heading := " ".join(name.rjust(widths[name]) for name in cells)):
            yield heading
        yield " ".join(cells[name].rjust(width) for name, width in widths.items())
