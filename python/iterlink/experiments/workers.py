# SPDX-License-Identifier: GPL-3.0-or-later
"""Where the frames of a sweep run: on local threads, or on a Dask cluster.

A frame's counts depend only on the seed and its number, so the place does not matter.
"""

import os
import pickle
import sys
import threading
import time
import uuid
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generator, Optional, Union

from .. import iterlink_python as kit
from ..checks import check_whole
from ..native.link_kinds import as_kind
from .custom_links import Columns, custom_link

MAX_JOBS = 1024
PATIENCE_SECONDS = 2

Link = Union[kit.link, custom_link]

# The counts, the seconds that they took, and the frames that are decoded side by side.
Result = tuple[Columns, float, int]

_thread = threading.local()


def swept_link(link: Any) -> Link:
    swept: Link = as_kind(kit.link, link, custom_link)
    return swept


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _run_batch(
    token: str, link: Any, snr_db: float, seed: int, frames: range, passes: int
) -> Result:
    """The link may be pickled, so that a worker builds it once and not for every batch."""
    if getattr(_thread, "token", None) != token:
        _thread.token = _thread.simulator = None
        built = pickle.loads(link) if isinstance(link, bytes) else link
        _thread.simulator, _thread.token = built._make_simulator(), token
    start = time.perf_counter()
    columns = _thread.simulator.run(snr_db, seed, frames.start, frames.stop, passes)
    return columns, time.perf_counter() - start, getattr(_thread.simulator, "batch_frames", 1)


class Workers:
    """Local threads. Call close() at the end."""

    batch_seconds = 0.05

    def __init__(self, jobs: Optional[int]) -> None:
        self._jobs = available_cores() if jobs is None else check_whole("jobs", jobs, 1, MAX_JOBS)
        self._pool: Any = ThreadPoolExecutor(self._jobs)
        self._link: Optional[Link] = None
        self._token, self._batch, self._lanes = "", 1, 1

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _threads(self) -> int:
        return self._jobs

    def _submit(self, link: Link, *batch: Any) -> Any:
        return self._pool.submit(_run_batch, self._token, link, *batch)

    def _result_of(self, future: Any) -> Result:
        result: Result = future.result()
        return result

    def run(
        self, link: Link, snr_db: float, seed: int, frames: range, passes: int
    ) -> Generator[Columns, None, None]:
        """The counts of each frame, in batches and in order, until the generator is closed."""
        if link is not self._link:
            self._link, self._token, self._batch = link, uuid.uuid4().hex, 1
            self._lanes = 1
        running: deque[Any] = deque()
        try:
            while frames or running:
                threads = self._threads()
                while frames and len(running) < 2 * threads + 1:
                    # Batches shrink at the end, so that the threads finish together.
                    size = min(self._batch, max(self._batch // 8, len(frames) // (2 * threads), 1))
                    size += -size % self._lanes
                    running.append(self._submit(link, snr_db, seed, frames[:size], passes))
                    frames = frames[size:]
                columns, seconds, self._lanes = self._result_of(running[0])
                running.popleft()
                growth = min(8, self.batch_seconds / max(seconds, 1e-9))
                self._batch = max(1, int(len(columns["bits"]) * growth))
                yield columns
        finally:
            for future in running:
                future.cancel()


class ClusterWorkers(Workers):
    """A dask.distributed client, or the address of a scheduler. Dask reruns lost work."""

    batch_seconds = 0.5

    def __init__(self, client: Any) -> None:
        super().__init__(1)
        self._owned = isinstance(client, str)
        self._client = _connect(client) if self._owned else client
        self._counted = -1.0
        self._pickled = ("", b"")

    def close(self) -> None:
        super().close()
        if self._owned:
            self._client.close()

    def _threads(self) -> int:
        """Workers come and go."""
        if time.monotonic() > self._counted + 2:
            self._jobs = max(1, sum(self._client.nthreads().values()))
            self._counted = time.monotonic()
        return self._jobs

    def _submit(self, link: Link, *batch: Any) -> Any:
        from distributed.protocol.pickle import dumps  # it takes a user's functions too

        if self._pickled[0] != self._token:
            self._pickled = self._token, dumps(link)
        # As one opaque argument, since Dask takes tuples for tasks.
        task = _Batch(self._token, self._pickled[1], *batch)
        return self._client.submit(task, key=uuid.uuid4().hex)

    def _result_of(self, future: Any) -> Result:
        """Dask waits for workers in silence, and for ever."""
        from distributed import TimeoutError as Timeout

        has_said = False
        while True:
            try:
                result: Result = future.result(timeout=PATIENCE_SECONDS)
                return result
            except Timeout:
                if future.done():
                    return super()._result_of(future)
            if not has_said and not self._client.nthreads():
                address = self._client.scheduler.address
                print(
                    f"iterlink: waiting for workers; start some with: dask worker {address}",
                    file=sys.stderr, flush=True,
                )
                has_said = True


class _Batch:
    def __init__(self, *arguments: Any) -> None:
        self._arguments = arguments

    def __call__(self) -> Result:
        return _run_batch(*self._arguments)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a cluster needs Dask, which is python3-distributed on Debian") from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None


def workers_for(jobs: Optional[int], client: Any) -> Workers:
    if client is None:
        return Workers(jobs)
    if jobs is not None:
        raise ValueError("jobs are for local threads; a cluster has its own")
    return ClusterWorkers(client)
