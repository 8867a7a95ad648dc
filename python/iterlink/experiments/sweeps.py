# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates of a link against Eb/N0, SNR or any parameter."""

import itertools
import math
import os
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any, Iterable, Iterator, Mapping, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

from .. import iterlink_python as kit
from ..checks import check_seed, check_whole
from ..io.files import Path
from ..io.progress import progress_bar
from ..native.pickling import recipe_of
from .curves import Curve
from .levels import MAX_POINTS, Decibels, Level, levels
from .result_files.identity import inputs_of
from .result_files.resuming import ResultFile
from .tallies import MOST, Counts, Point, Stop, added, origin, point_of, unused_in
from .workers import Link, swept_link, workers_for


def variant(link: Link, **changes: Any) -> Link:
    """The link with other values of some parameters."""
    if not changes:
        return link
    if not isinstance(link, kit.link):
        raise ValueError(f"the link {link.name} has no parameters to vary")
    kept = link.parameters
    if "preset" in changes and "preset" in kept:
        # What the old preset chose gives way to the new one.
        usual = kit.link(link.name, preset=kept["preset"]).parameters
        kept = {name: value for name, value in kept.items() if value != usual[name]}
    varied: Link = kit.link._varied(link, **kept | changes)
    return varied


def check_variants(link: Link, changes: Sequence[dict[str, Any]], given: Iterable[str]) -> None:
    """Refuses a bad value, and a given parameter that applies to none of the variants."""
    unused = [unused_in(variant(link, **change)) for change in changes]
    for name in given:
        if all(name in each for each in unused):
            raise ValueError(f"{name} would be ignored, since it needs {unused[0][name]}")


def _changed_in(link: Link) -> list[str]:
    """The parameters that the user gave a named link, and that apply to it."""
    if not isinstance(link, kit.link):
        return []
    recipe = recipe_of(link)
    if recipe is None or recipe.path not in ("link", "link._of"):
        return []
    defaults = {each.name: each.default for each in link._choice.declared}
    changed = [name for name in link._choice.given if link.parameters[name] != defaults[name]]
    return [name for name in changed if name not in unused_in(link)]


class Sweeper:
    """Measures points of a link and its variants. Leaving it saves them, and ends the threads."""

    def __init__(
        self,
        link: Link,
        stop: Stop,
        *,
        varied: Sequence[str] = (),
        seed: int = 0,
        jobs: Optional[int] = None,
        client: Any = None,
        by_pass: bool = False,
        out: Optional[Path] = None,
        progress: bool = True,
    ) -> None:
        self._exits = ExitStack()
        self._stop, self._varied, self._seed, self._by_pass = (
            stop,
            varied,
            check_seed(seed),
            by_pass,
        )
        self._link, self._described = link, self._describe(link)
        self._file: Optional[ResultFile] = None
        if out is not None:
            inputs = self._described["inputs"]
            self._file = ResultFile(os.fspath(out), link, inputs, varied, self._seed)
        self._workers = self._exits.enter_context(closing(workers_for(jobs, client)))
        if self._file:
            self._exits.callback(self._file.save)
        self.bar = self._exits.enter_context(progress_bar(unit=" frames", shown=progress))

    def __enter__(self) -> "Sweeper":
        return self

    def __exit__(self, *failure: object) -> None:
        self._exits.close()

    @staticmethod
    def _describe(link: Link) -> Point:
        return origin(inputs_of(link)) | {"unused_parameters": " ".join(unused_in(link))}

    def measure(self, link: Link, level: Level) -> Point:
        if link is not self._link:
            self._link, self._described = link, self._describe(link)
        counts: Counts = {}
        seconds = 0.0
        if self._file:
            inputs = self._described["inputs"]
            counts, seconds = self._file.progress(link, inputs, level[1], self._by_pass)
            if not self._stop.reached(counts, seconds):
                self._file.check_extensible()
        start = time.perf_counter() - seconds

        def record() -> Point:
            point = {f"set_{name}": link.parameters[name] for name in self._varied}
            point |= point_of(link, level, self._seed, counts, seconds) | self._described
            if self._file:
                self._file.put(point)
            return point

        self.bar.reset(None if self._stop.frames == MOST else self._stop.frames)
        frames = range(counts.get("frames", 0), self._stop.frames)
        passes = link.passes if self._by_pass else 0
        with closing(self._workers.run(link, level[1], self._seed, frames, passes)) as batches:
            try:
                while not self._stop.reached(counts, seconds):
                    counts = added(counts, next(batches), self._stop)
                    seconds = time.perf_counter() - start
                    wrong = counts["frame_errors"]
                    self.bar.set_description(f"{level[0]:.2f} dB, {wrong} wrong", refresh=False)
                    self.bar.update(counts["frames"] - self.bar.n)
                    if self._file and self._file.due:
                        record()
            except BaseException:
                if counts:
                    record()
                raise
        return record()

    def points(
        self,
        link: Link,
        ebn0: Optional[Decibels],
        snr: Optional[Decibels],
        vary: Mapping[str, Sequence[Any]],
        given: Iterable[str] = (),
    ) -> Iterator[Point]:
        """`given` names parameters of the link that must apply to some of its variants."""
        grid = [level[ebn0 is None] for level in levels(link, ebn0, snr)]
        if not 1 <= len(grid) * math.prod(map(len, vary.values())) <= MAX_POINTS:
            raise ValueError(f"a sweep must have from 1 to {MAX_POINTS} points")
        changes = [dict(zip(vary, values)) for values in itertools.product(*vary.values())]
        if vary:
            check_variants(link, changes, [*given, *vary])
        for change in changes:
            varied = variant(link, **change)
            for level in levels(varied, *((None, grid) if ebn0 is None else (grid, None))):
                yield self.measure(varied, level)


def sweep(
    link: Link,
    *,
    ebn0: Optional[Decibels] = None,
    snr: Optional[Decibels] = None,
    frames: Optional[int] = None,
    errors: Optional[int] = None,
    bits: Optional[int] = None,
    seconds: Optional[float] = None,
    vary: Optional[Mapping[str, Iterable[Any]]] = None,
    by_pass: bool = False,
    out: Optional[Path] = None,
    seed: int = 0,
    jobs: Optional[int] = None,
    client: Any = None,
    progress: bool = True,
) -> Curve:
    """Measures a link's error rates by sending random frames through its simulated channel.

    A point ends at the first of `frames`, `errors`, `bits` and `seconds`. With none of them it
    has 20 frames, and with `errors` alone at most 1e9 bits. Returns a Curve.

    Args:
        link: A link or its name, or a custom_link.
        ebn0, snr: One level in dB or several. Give one of the two.
        frames, bits: The most that a point sends.
        errors: The wrong frames that end a point.
        seconds: The longest that a point takes.
        vary: Values for some of the link's parameters. Each combination is swept.
        by_pass: Whether to add the error rates after each iteration.
        out: A .csv or .json file that is saved on the way, and that the sweep goes on from.
        seed: Picks the data, the fading and the noise.
        jobs: The threads, by default one for each core. The counts do not depend on them.
        client: A Dask client, or the address of a scheduler, to run on instead.
        progress: Whether to show a progress bar on a terminal.

    Example:
        >>> curve = iterlink.sweep(iterlink.link("bicm"), ebn0=[1, 6], frames=100)
        >>> [point["ber"] > 0 for point in curve.points]
        [True, False]
    """
    link = swept_link(link)
    values = {name: list(each) for name, each in (vary or {}).items()}
    with Sweeper(
        link,
        Stop.of(frames, errors, bits, seconds),
        varied=list(values),
        seed=seed,
        jobs=jobs,
        client=client,
        by_pass=by_pass,
        out=out,
        progress=progress,
    ) as sweeper:
        points = list(sweeper.points(link, ebn0, snr, values, _changed_in(link)))
    return Curve(link, points, tuple(values), "snr_db" if ebn0 is None else "ebn0_db")


@dataclass(frozen=True)
class Replay:
    """One frame of a sweep, as replay() gives it.

    Attributes:
        counts: The frame's errors and iterations.
        sent: The bits that the loop decodes [bit].
        llrs: Their a posteriori LLRs after each iteration [iteration, bit].
        report: The decoder's `iterations`, `parity_valid` and `crc_valid` in the last of those.
        errors_by_pass: The wrong bits after each iteration.

    Example:
        >>> iterlink.replay(iterlink.link("bicm"), 0, ebn0=9).llrs.shape
        (1, 1024)
    """

    counts: Counts
    sent: NDArray[np.uint8]
    llrs: NDArray[np.float32]
    report: Optional[dict[str, Any]] = None

    @property
    def errors_by_pass(self) -> list[int]:
        return [int(np.count_nonzero((row > 0) != self.sent)) for row in self.llrs]


def replay(
    link: Link,
    frame: int,
    *,
    ebn0: Optional[float] = None,
    snr: Optional[float] = None,
    seed: int = 0,
) -> Replay:
    """Runs one frame of a sweep again, and returns a Replay with its LLRs.

    Args:
        link: The sweep's link.
        frame: The frame's number, such as a point's `first_failed_frame`.
        ebn0, snr: The level in dB. Give one of the two.
        seed: The sweep's seed.

    Example:
        >>> iterlink.replay(iterlink.link("bicm"), 7, ebn0=9).errors_by_pass
        [0]
    """
    link = swept_link(link)
    (_, snr_db), *more = levels(link, ebn0, snr)
    if more:
        raise ValueError("a frame is replayed at one level")
    number = check_whole("frame", frame, 0, MOST)
    simulator = link._make_simulator()
    counts, sent, llrs = simulator.replay(snr_db, check_seed(seed), number)
    return Replay(counts, sent, np.array(llrs), getattr(simulator, "report", None))
