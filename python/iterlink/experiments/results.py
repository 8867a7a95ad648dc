# SPDX-License-Identifier: GPL-3.0-or-later
"""The file of a sweep's points, as CSV or JSON, from which the sweep can go on."""

import codecs
import csv
import io
import json
import os
import re
import time
from typing import Any, Collection, Optional, Protocol

from .. import iterlink_python as kit
from ..io.files import OutputFile, named_errors, write_whole
from .point_tables import flattened
from .tallies import FORMAT_VERSION, Counts, Point

NEEDED = ("snr_db", "seconds", "link", "seed", "format_version", "parameters", "counts")
COUNTED = {"frames", "bits", "bit_errors", "frame_errors", "squared_errors", "worst_errors"}


class Link(Protocol):
    """What tells one link's results from another's."""

    @property
    def name(self) -> str: ...

    @property
    def parameters(self) -> dict[str, Any]: ...


def _cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, dict):
        return json.dumps(value)
    is_formula = isinstance(value, str) and re.match(r"[=+@\t\r]|-(?![\d.,]+([eE].\d+)?$)", value)
    return f"'{value}" if is_formula else value


def _csv_text(points: list[Point]) -> str:
    rows = [{name: _cell(value) for name, value in flattened(each).items()} for each in points]
    text = io.StringIO()
    writer = csv.DictWriter(text, list({name: 0 for row in rows for name in row}))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _number(cell: Any) -> float:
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
            if name in ("parameters", "counts"):
                try:
                    point[name] = json.loads(cell)
                except ValueError:
                    raise ValueError(f"the {name} in line {rows.line_num} are damaged") from None
            elif separator != "," and re.fullmatch(r"-?\d+,\d+([eE].\d+)?", cell):
                point[name] = _number(cell)
        points.append(point)
    return points


class ResultFile:
    """Keeps every point that the file had. One made another way is refused, and left alone."""

    # The field that says at which level a point was run.
    _level = "snr_db"
    _is_measured, _maker = False, "a sweep"

    def __init__(self, path: str, link: Link, varied: Collection[str], seed: int) -> None:
        self.path = path
        self._is_csv = path.lower().endswith(".csv")
        if not self._is_csv and not path.lower().endswith(".json"):
            raise ValueError(f"the results' file must end in .csv or .json, unlike {path!r}")
        self._points: dict[tuple[str, float], Point] = {}
        self._due, self._changed = 0.0, False
        try:
            for point in self._read():
                self._check(point, link, varied, seed)
                point["parameters"] = self._completed(point)
                self._points[self._key(point["parameters"], point[self._level])] = point
        except (ValueError, TypeError, AttributeError, csv.Error, RecursionError) as error:
            raise ValueError(f"cannot go on with {path!r}: {error}; choose another name") from None
        OutputFile(path).close()  # fails now, and not after the work

    def _read(self) -> Any:
        if not os.path.exists(self.path):
            return []
        with named_errors("read", self.path), open(self.path, "rb") as file:
            data = file.read()
        points = _csv_points(data) if self._is_csv else json.loads(data or "[]")
        if data.strip() and not (points and isinstance(points, list)):
            raise ValueError("it holds no points of a sweep")
        return points

    def _completed(self, point: Point) -> dict[str, Any]:
        """Its parameters. One that its link has gained since then had its default."""
        for each in kit.link_types():
            if each.name == point["link"] and point["parameters"]:
                defaults = {declared.name: declared.default for declared in each.parameters}
                return {**defaults, **point["parameters"]}
        return dict(point["parameters"])

    def _check(self, point: Point, link: Link, varied: Collection[str], seed: int) -> None:
        if lacking := [name for name in NEEDED if name not in point]:
            raise ValueError(f"it is not a sweep's, since it has no {lacking[0]}")
        if self._level not in point or ("measured_on" in point["parameters"]) != self._is_measured:
            raise ValueError(f"it was not made by {self._maker}")
        if _number(point["format_version"]) != FORMAT_VERSION:
            raise ValueError(f"it has format version {point['format_version']}")
        if not all(isinstance(point["counts"].get(name), int) for name in COUNTED):
            raise ValueError("its counts are damaged")
        theirs = {"link": point["link"], "seed": str(point["seed"]).removesuffix(".0")}
        ours = {"link": point["link"] if _cell(link.name) == point["link"] else link.name}
        ours |= {"seed": str(seed)} | json.loads(json.dumps(link.parameters))
        theirs |= self._completed(point)
        for name in (name for name in ours | theirs if name not in varied):
            if ours.get(name) != theirs.get(name):
                raise ValueError(f"its {name} is {theirs.get(name)}, and not {ours.get(name)}")

    @staticmethod
    def _key(parameters: dict[str, Any], snr_db: Any) -> tuple[str, float]:
        return json.dumps(parameters, sort_keys=True), round(_number(snr_db), 6)

    def progress(self, link: Link, snr_db: float, by_pass: bool) -> tuple[Counts, float]:
        """The counts and the seconds so far."""
        point: Optional[Point] = self._points.get(self._key(link.parameters, snr_db))
        if point is None:
            return {}, 0.0
        if ("watched_bits" in point["counts"]) != by_pass:
            made = "without" if by_pass else "with"
            raise ValueError(f"cannot go on with {self.path!r}: it was made {made} by_pass")
        return point["counts"], _number(point["seconds"])

    @property
    def due(self) -> bool:
        return time.monotonic() >= self._due

    def put(self, point: Point) -> None:
        key = self._key(point["parameters"], point[self._level])
        self._changed |= self._points.get(key, {}).get("counts") != point["counts"]
        self._points[key] = point
        if self.due:
            self.save()

    def save(self) -> None:
        if not self._changed:
            return
        start, points = time.monotonic(), list(self._points.values())
        text = _csv_text(points) if self._is_csv else json.dumps(points, indent=2) + "\n"
        write_whole(self.path, text.encode())
        self._changed = False
        self._due = time.monotonic() + max(1, 20 * (time.monotonic() - start))


class MeasuredFile(ResultFile):
    """A measured point's SNR differs from run to run, so it is known by the level that was set."""

    _is_measured = True

    def __init__(self, path: str, link: Link, level: str, seed: int) -> None:
        self._level, self._maker = level, f"a measurement that steps {level.removeprefix('set_')}"
        super().__init__(path, link, (), seed)

    def _completed(self, point: Point) -> dict[str, Any]:
        return dict(point["parameters"])
