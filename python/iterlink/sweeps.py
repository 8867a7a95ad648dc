# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates of a link against Eb/N0 or SNR."""

import itertools
import math
import os
import time
from collections import Counter, deque
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from numbers import Real
from threading import local
from typing import Any, Callable, Iterable, Iterator, Optional, Union

from . import iterlink_python as kit
from .checks import check_decibels, check_seed, check_whole

MAX_POINTS = 10_000
MAX_JOBS = 1024
DEFAULT_FRAMES = 20
FORMAT_VERSION = 1
# Short frames go to a thread in batches of about this many seconds.
BATCH_SECONDS = 0.05

Point = dict[str, Any]
Decibels = Union[float, Iterable[float]]


@dataclass(frozen=True)
class Curve:
    """The result of a sweep. Each point has the fields of `iterlink sweep --json`."""

    link: kit.link
    points: list[Point]


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def levels(
    link: kit.link, ebn0: Optional[Decibels], snr: Optional[Decibels]
) -> list[tuple[float, float]]:
    """Each point's Eb/N0 and SNR in dB, from whichever of the two is given."""
    given = snr if ebn0 is None else ebn0
    if given is None or (ebn0 is not None and snr is not None):
        raise ValueError("give either ebn0 or snr")
    name = "snr" if ebn0 is None else "ebn0"
    values: Any = [given] if isinstance(given, Real) else given
    points = [check_decibels(name, db) for db in itertools.islice(values, MAX_POINTS + 1)]
    if not 1 <= len(points) <= MAX_POINTS:
        raise ValueError(f"{name} must have from 1 to {MAX_POINTS} points")
    rate_db = 10 * math.log10(link.bits_per_slot)
    if ebn0 is None:
        return [(db - rate_db, db) for db in points]
    return [(db, db + rate_db) for db in points]


class Sweeper:
    """Runs the frames of one link on a pool of threads.

    A frame's counts depend only on the seed and its number, so the threads do not matter.
    """

    def __init__(self, link: kit.link, frames: int, seed: int, jobs: Optional[int]) -> None:
        self._link = link
        self._frames = check_whole("frames", frames, 1, 2**62)
        self._seed = check_seed(seed)
        jobs = available_cores() if jobs is None else check_whole("jobs", jobs, 1, MAX_JOBS)
        self._jobs = min(jobs, frames)
        self._thread = local()

    def points(
        self,
        points: Iterable[tuple[float, float]],
        on_frames: Callable[[int], object] = lambda frames: None,
    ) -> Iterator[Point]:
        pool = ThreadPoolExecutor(self._jobs)
        try:
            for ebn0_db, snr_db in points:
                start = time.perf_counter()
                counts = self._count(pool, snr_db, on_frames)
                yield self._point(ebn0_db, snr_db, counts, time.perf_counter() - start)
        finally:
            pool.shutdown(cancel_futures=True)

    def _count(
        self, pool: ThreadPoolExecutor, snr_db: float, on_frames: Callable[[int], object]
    ) -> Counter[str]:
        totals: Counter[str] = Counter()
        running: deque[Future[tuple[Counter[str], float]]] = deque()
        started, batch = 0, 1
        while started < self._frames or running:
            while started < self._frames and len(running) < 2 * self._jobs:
                frames = range(started, min(started + batch, self._frames))
                running.append(pool.submit(self._run, snr_db, frames))
                started = frames.stop
            counts, seconds = running.popleft().result()
            batch = max(1, int(counts["frames"] * min(2, BATCH_SECONDS / seconds)))
            totals.update(counts)
            on_frames(counts["frames"])
        return totals

    def _run(self, snr_db: float, frames: range) -> tuple[Counter[str], float]:
        start = time.perf_counter()
        if not hasattr(self._thread, "simulator"):
            self._thread.simulator = self._link._make_simulator()
        counts = Counter(frames=len(frames))
        counts.update(self._thread.simulator.run(snr_db, self._seed, frames.start, frames.stop))
        return counts, time.perf_counter() - start

    def _point(
        self, ebn0_db: float, snr_db: float, counts: Counter[str], seconds: float
    ) -> Point:
        own_figures: Point = {}
        for name, count, per, listed in self._link._figures():
            value = counts[count] / counts[per] if per else counts[count]
            own_figures[name] = [*own_figures.get(name, []), value] if listed else value
        return {
            "ebn0_db": ebn0_db,
            "snr_db": snr_db,
            "frames": counts["frames"],
            "bits": counts["bits"],
            "bit_errors": counts["bit_errors"],
            "ber": counts["bit_errors"] / counts["bits"],
            "frame_errors": counts["frame_errors"],
            "fer": counts["frame_errors"] / counts["frames"],
            **own_figures,
            "seconds": seconds,
            "format_version": FORMAT_VERSION,
        }


def sweep(
    link: kit.link,
    *,
    ebn0: Optional[Decibels] = None,
    snr: Optional[Decibels] = None,
    frames: int = DEFAULT_FRAMES,
    seed: int = 0,
    jobs: Optional[int] = None,
) -> Curve:
    """Sends `frames` frames through `link` at each Eb/N0 or SNR, in dB.

    `jobs` is the number of threads, and all cores by default. It does not change the counts.
    """
    sweeper = Sweeper(link, frames, seed, jobs)
    return Curve(link, list(sweeper.points(levels(link, ebn0, snr))))
