# SPDX-License-Identifier: GPL-3.0-or-later
"""Where the frames of a sweep run: on local threads, or on a Dask cluster.

A frame's counts depend only on the seed and its number, so the place does not matter.
"""

import os
import threading
import time
import uuid
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generator, Optional, Union

from .. import iterlink_python as kit
from ..checks import check_whole
from .custom_links import Columns, custom_link

MAX_JOBS = 1024

Link = Union[kit.link, custom_link]

_thread = threading.local()


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _run_batch(
    token: str, link: Any, snr_db: float, seed: int, frames: range, passes: int
) -> tuple[Columns, float]:
    """The link can be its name and parameters. Returns the counts and the seconds."""
    if getattr(_thread, "token", None) != token:
        _thread.token = _thread.simulator = None
        built = kit.link(link[0], **link[1]) if isinstance(link, tuple) else link
        _thread.simulator, _thread.token = built._make_simulator(), token
    start = time.perf_counter()
    columns = _thread.simulator.run(snr_db, seed, frames.start, frames.stop, passes)
    return columns, time.perf_counter() - start


class Workers:
    """Local threads. Call close() at the end."""

    batch_seconds = 0.05

    def __init__(self, jobs: Optional[int]) -> None:
        self._jobs = available_cores() if jobs is None else check_whole("jobs", jobs, 1, MAX_JOBS)
        self._pool: Any = ThreadPoolExecutor(self._jobs)
        self._link: Optional[Link] = None
        self._token, self._batch = "", 1

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _threads(self) -> int:
        return self._jobs

    def _submit(self, link: Link, *batch: Any) -> Any:
        return self._pool.submit(_run_batch, self._token, link, *batch)

    def run(
        self, link: Link, snr_db: float, seed: int, frames: range, passes: int
    ) -> Generator[Columns, None, None]:
        """The counts of each frame, in batches and in order, until the generator is closed."""
        if link is not self._link:
            self._link, self._token, self._batch = link, uuid.uuid4().hex, 1
        running: deque[Any] = deque()
        try:
            while frames or running:
                threads = self._threads()
                while frames and len(running) < 2 * threads + 1:
                    # Batches shrink at the end, so that the threads finish together.
                    size = min(self._batch, max(self._batch // 8, len(frames) // (2 * threads), 1))
                    running.append(self._submit(link, snr_db, seed, frames[:size], passes))
                    frames = frames[size:]
                columns, seconds = running[0].result()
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
        sent: Any = link
        if isinstance(link, kit.link):
            if not link.parameters:
                raise ValueError("a composed link cannot go to a cluster; use a custom_link")
            sent = (link.name, link.parameters)
        # As one opaque argument, since Dask takes tuples for tasks.
        return self._client.submit(_Batch(self._token, sent, *batch), key=uuid.uuid4().hex)


class _Batch:
    def __init__(self, *arguments: Any) -> None:
        self._arguments = arguments

    def __call__(self) -> tuple[Columns, float]:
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
