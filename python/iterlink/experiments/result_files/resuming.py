# SPDX-License-Identifier: GPL-3.0-or-later
"""The file of a sweep's points, from which the sweep can go on."""

import fcntl
import json
import os
import time
import warnings
from contextlib import contextmanager
from typing import Any, Collection, Iterator, Optional, Protocol

from ... import iterlink_python as kit
from ...io.files import OutputFile, named_errors
from .identity import Inputs, behaviour_of, runs_python
from .formats import (
    FIRST_ORIGIN, damage_named, is_csv, number_in, read_points, text_cell, write_points,
)
from ..tallies import Counts, Point

BEHAVIOUR = "what the Python code makes of a frame"


class Link(Protocol):
    """What tells one link's results from another's."""

    @property
    def name(self) -> str: ...

    @property
    def parameters(self) -> dict[str, Any]: ...


@contextmanager
def _only_writer(path: str) -> Iterator[None]:
    """The lock is the folder's, since each save replaces the file."""
    with named_errors("write", path):
        folder = os.open(os.path.dirname(os.path.realpath(path)), os.O_RDONLY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)
        yield
    finally:
        os.close(folder)


def _extent(point: Point) -> tuple[float, float]:
    return point["counts"]["frames"], point["counts"]["bits"]


class ResultFile:
    """Keeps every point that the file has. One made another way is refused, and left alone.

    Several runs may share it: each save first takes in what the others have saved.
    """

    # The field that says at which level a point was run.
    _level = "snr_db"
    _is_measured, _maker = False, "a sweep"

    def __init__(
        self, path: str, link: Link, inputs: Inputs, varied: Collection[str], seed: int
    ) -> None:
        is_csv(path)
        self.path, self._link, self._varied, self._seed = path, link, varied, seed
        self._refusal = f"cannot go on with {path!r}: {{}}; choose another name"
        self._inputs = dict(inputs)
        self._behaviours: dict[float, str] = {}
        self._points: dict[tuple[str, float], Point] = {}
        self._due, self._changed = 0.0, False
        self._take_in()
        OutputFile(path).close()  # fails now, and not after the work
        if (inputs or runs_python(link)) and self._releases() == {FIRST_ORIGIN["release"]}:
            warnings.warn(
                f"the counts in {path!r} are those of release {FIRST_ORIGIN['release']}, which"
                " did not record the content of its inputs"
            )

    def _take_in(self) -> None:
        with damage_named(self._refusal):
            points = read_points(self.path) if os.path.exists(self.path) else []
            for point in points:
                self._check(point)
                stored = {name: point["parameters"][name] for name in self._later_defaults(point)}
                point["parameters"] = self._completed(point)
                key = self._key(point["parameters"], point[self._level])
                point["parameters"] |= stored
                known = self._points.setdefault(key, point)
                if ("watched_bits" in known["counts"]) != ("watched_bits" in point["counts"]):
                    raise ValueError("another run is saving the same points with another by_pass")
                # One seed gives the same frames, so the longer run includes the shorter.
                self._points[key] = max(known, point, key=_extent)
            self._check_inputs(self._inputs)

    def _completed(self, point: Point) -> dict[str, Any]:
        """Its parameters. One that its link has gained since then had its default."""
        for each in kit.link_types():
            if each.name == point["link"] and point["parameters"]:
                defaults = {declared.name: declared.default for declared in self._declared(each)}
                return {**defaults, **point["parameters"], **self._later_defaults(point)}
        return dict(point["parameters"])

    def _later_defaults(self, point: Point) -> dict[str, str]:
        """The exact decoders were the first release's defaults, so its commands still fit."""
        return {
            name: "auto" for name, exact in (("bcjr", "exact"), ("ldpc", "sum-product"))
            if point["release"] == FIRST_ORIGIN["release"] and name not in self._varied
            and (point["parameters"].get(name), self._link.parameters.get(name)) == (exact, "auto")
        }

    def _declared(self, link: kit.link_type) -> list[kit.parameter]:
        return [each for each in link.parameters if each.name in self._link.parameters]

    def _check(self, point: Point) -> None:
        if self._level not in point or ("measured_on" in point["parameters"]) != self._is_measured:
            raise ValueError(f"it was not made by {self._maker}")
        name = self._link.name
        theirs = {"link": point["link"], "seed": str(point["seed"]).removesuffix(".0")}
        ours = {"link": point["link"] if text_cell(name) == point["link"] else name}
        ours |= {"seed": str(self._seed)} | json.loads(json.dumps(self._link.parameters))
        theirs |= self._completed(point)
        for name in (name for name in ours | theirs if name not in self._varied):
            if ours.get(name) != theirs.get(name):
                raise ValueError(f"its {name} is {theirs.get(name)}, and not {ours.get(name)}")

    def _behaviour_at(self, snr_db: float) -> str:
        if snr_db not in self._behaviours:
            self._behaviours[snr_db] = f"{snr_db!r} {behaviour_of(self._link, snr_db)}"
        return self._behaviours[snr_db]

    def _check_inputs(self, inputs: Inputs) -> None:
        for point in self._points.values():
            for name, digest in point["inputs"].items():
                ours = inputs.get(name, digest)
                if name == BEHAVIOUR and runs_python(self._link):
                    ours = self._behaviour_at(float(digest.split()[0]))
                if ours != digest:
                    raise ValueError(f"it was made before a change to {name}")

    def _releases(self) -> set[str]:
        return {str(point["release"]) for point in self._points.values()}

    @staticmethod
    def _key(parameters: dict[str, Any], snr_db: Any) -> tuple[str, float]:
        return json.dumps(parameters, sort_keys=True), round(number_in(snr_db), 6)

    def progress(
        self, link: Link, inputs: Inputs, snr_db: float, by_pass: bool
    ) -> tuple[Counts, float]:
        """The counts and the seconds so far."""
        if not inputs.items() <= self._inputs.items():
            with damage_named(self._refusal):
                self._check_inputs(inputs)
            self._inputs |= inputs
        point: Optional[Point] = self._points.get(self._key(link.parameters, snr_db))
        if point is None:
            return {}, 0.0
        if ("watched_bits" in point["counts"]) != by_pass:
            made = "without" if by_pass else "with"
            raise ValueError(f"cannot go on with {self.path!r}: it was made {made} by_pass")
        return point["counts"], number_in(point["seconds"])

    def check_extensible(self) -> None:
        """Another release's receiver may differ, and its counts would mix with ours."""
        for release in self._releases() - {kit.__version__}:
            with damage_named(self._refusal):
                raise ValueError(
                    f"release {release} made its counts, and {kit.__version__} only reads them"
                )

    @property
    def due(self) -> bool:
        return time.monotonic() >= self._due

    def put(self, point: Point) -> None:
        """Completes the point with the origin of the counts that it took from the file."""
        key = self._key(point["parameters"], point[self._level])
        known = self._points.get(key)
        if known and known["counts"] == point["counts"]:
            point |= {name: known[name] for name in (*FIRST_ORIGIN, "parameters")}
            return
        if known:
            sets = {*known["instruction_set"].split(), point["instruction_set"]}
            point["instruction_set"] = " ".join(sorted(sets))
        if runs_python(self._link):
            probed = next(iter(self._behaviours), point["snr_db"])
            point["inputs"] = point["inputs"] | {BEHAVIOUR: self._behaviour_at(probed)}
        self._points[key] = max(point, known or point, key=_extent)
        self._changed = True
        if self.due:
            self.save()

    def save(self) -> None:
        if not self._changed:
            return
        start, self._changed = time.monotonic(), False
        try:
            with _only_writer(self.path):
                self._take_in()
                write_points(self.path, list(self._points.values()))
        except (KeyboardInterrupt, SystemExit):
            self._changed = True
            raise
        self._due = time.monotonic() + max(1, 20 * (time.monotonic() - start))


class MeasuredFile(ResultFile):
    """A measured point's SNR differs from run to run, so it is known by the level that was set."""

    _is_measured = True

    def __init__(self, path: str, link: Link, inputs: Inputs, level: str, seed: int) -> None:
        self._level, self._maker = level, f"a measurement that steps {level.removeprefix('set_')}"
        super().__init__(path, link, inputs, (), seed)
