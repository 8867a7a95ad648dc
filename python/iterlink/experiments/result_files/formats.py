# SPDX-License-Identifier: GPL-3.0-or-later
"""The points of a sweep or a measurement as CSV or JSON."""

import codecs
import csv
import io
import json
import re
from contextlib import contextmanager
from typing import Any, Iterator

from ...io.files import named_errors, write_whole
from ..point_tables import flattened
from ..tallies import FORMAT_VERSION, Point

NEEDED = ("snr_db", "seconds", "link", "seed", "format_version", "parameters", "counts")
COUNTED = {"frames", "bits", "bit_errors", "frame_errors", "squared_errors", "worst_errors"}
TEXT_FIELDS = ("link", "release", "instruction_set", "unused_parameters")
# What version 1 did not say.
FIRST_ORIGIN = {"release": "0.1.0", "instruction_set": "unknown", "inputs": {}}


def text_cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, dict):
        return json.dumps(value)
    is_formula = isinstance(value, str) and re.match(r"[=+@\t\r]|-(?![\d.,]+([eE].\d+)?$)", value)
    return f"'{value}" if is_formula else value


def _csv_text(points: list[Point]) -> str:
    rows = [{name: text_cell(value) for name, value in flattened(each).items()} for each in points]
    text = io.StringIO()
    writer = csv.DictWriter(text, list({name: 0 for row in rows for name in row}))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def number_in(cell: Any) -> float:
    """Some spreadsheets save a decimal comma."""
    return float(str(cell).replace(",", "."))


def _csv_points(data: bytes) -> list[Point]:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8-sig")
    text = re.sub(r"\Asep=.(\r\n?|\n)", "", text)  # Excel's hint
    separator = max(",;\t", key=text.partition("\n")[0].count)
    rows = csv.DictReader(
        io.StringIO(text, newline=None), delimiter=separator, restval="", skipinitialspace=True
    )
    points = []
    for row in rows:
        if None in row:
            raise ValueError(f"line {rows.line_num} has more cells than the heading")
        point: Point = {name.strip().lower(): cell.strip() for name, cell in row.items()}
        if not any(point.values()):
            continue
        for name, cell in point.items():
            if name in ("parameters", "counts", "inputs"):
                try:
                    point[name] = json.loads(cell)
                except ValueError:
                    raise ValueError(f"the {name} in line {rows.line_num} are damaged") from None
            elif separator != "," and re.fullmatch(r"-?\d+,\d+([eE].\d+)?", cell):
                point[name] = number_in(cell)
        points.append(point)
    return points


def is_csv(path: str) -> bool:
    if not path.lower().endswith((".csv", ".json")):
        raise ValueError(f"the results' file must end in .csv or .json, unlike {path!r}")
    return path.lower().endswith(".csv")


@contextmanager
def damage_named(message: str) -> Iterator[None]:
    """Any fault of a file's content becomes a ValueError, with its cause in place of {}."""
    try:
        yield
    except (ValueError, TypeError, AttributeError, csv.Error, RecursionError) as error:
        before, _, behind = message.rpartition("{}")
        raise ValueError(f"{before}{error}{behind}") from None


def read_points(path: str) -> list[Point]:
    """As they are stored, so the cells of a CSV file stay text."""
    with named_errors("read", path), open(path, "rb") as file:
        data = file.read()
    points: list[Point] = _csv_points(data) if is_csv(path) else json.loads(data or "[]")
    if data.strip() and not (points and isinstance(points, list)):
        raise ValueError("it holds no points of a sweep")
    for point in points:
        if lacking := [name for name in NEEDED if name not in point]:
            raise ValueError(f"it is not a sweep's, since it has no {lacking[0]}")
        if number_in(point["format_version"]) not in range(1, FORMAT_VERSION + 1):
            raise ValueError(f"it has format version {point['format_version']}")
        if not all(isinstance(point["counts"].get(name), int) for name in COUNTED):
            raise ValueError("its counts are damaged")
        if number_in(point["format_version"]) == 1:
            point |= FIRST_ORIGIN
        elif lacking := [name for name in FIRST_ORIGIN if name not in point]:
            raise ValueError(f"it has lost the field {lacking[0]}")
    return points


def write_points(path: str, points: list[Point]) -> None:
    text = _csv_text(points) if is_csv(path) else json.dumps(points, indent=2) + "\n"
    write_whole(path, text.encode())


def _value_of(name: str, cell: str) -> Any:
    """A column that the user has added may hold notes."""
    try:
        return int(cell) if re.fullmatch(r"-?\d+", cell) else number_in(cell) if cell else None
    except ValueError:
        if re.search(r"_db|\b[bfps]er(_|$)|frames|bits|errors|seconds|passes", name):
            raise ValueError(f"its column {name} holds {cell!r}, which is no number") from None
        return cell


def typed(row: Point) -> Point:
    """A CSV file's row with the numbers and the lists that its point had."""
    point: Point = {}
    for name, cell in row.items():
        if name.startswith("set_") and name[4:] in row["parameters"]:
            cell = row["parameters"][name[4:]]
        elif name in TEXT_FIELDS:
            cell = re.sub(r"^'(?=[-=+@])", "", str(cell))
        elif isinstance(cell, str):
            cell = _value_of(name, cell)
        if not (entry := re.fullmatch(r"(\w+)_\d+", name)):
            point[name] = cell
        elif cell is not None:
            point.setdefault(entry[1], []).append(cell)
    return point
