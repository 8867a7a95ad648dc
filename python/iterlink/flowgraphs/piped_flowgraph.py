# SPDX-License-Identifier: GPL-3.0-or-later
"""A flowgraph between files, with the reading and writing left to the caller's thread.

GNU Radio's file blocks take a read error for the end of the file, and cannot be stopped
while they wait. Here they see only pipes, so errors and Ctrl-C arrive as exceptions.
"""

import os
import select
import threading
import time
from typing import Callable, Optional

from gnuradio import blocks, gr

from ..io.files import OutputFile, Readable, Writable, widen_pipe
from .mailbox import Mailbox, MessageQueue
from .sample_clock import SampleClock

CHUNK_BYTES = 1 << 19
TICK_SECONDS = 0.05
# Some radios calibrate for a few seconds as they start.
START_SECONDS = 8.0
STOP_SECONDS = 4.0
STALL_SECONDS = 5.0


def _pipe() -> tuple[int, int]:
    ends = os.pipe()
    widen_pipe(ends[0], CHUNK_BYTES)
    return ends


class _Feed:
    def __init__(self, file: Readable, descriptor: int) -> None:
        os.set_blocking(descriptor, False)
        self.file = file
        self.pipe = open(descriptor, "wb", buffering=0)
        self.unsent = memoryview(b"")

    def read(self) -> None:
        self.unsent = memoryview(self.file.read(CHUNK_BYTES))
        if not self.unsent:
            self.pipe.close()

    def write(self) -> None:
        self.unsent = self.unsent[self.pipe.write(self.unsent) or 0:]


class _Watch:
    """It counts ticks, since the clock also runs while a full pipe holds the caller up."""

    def __init__(self, items: Callable[[], Optional[int]], failure: str) -> None:
        self._items, self._failure = items, failure
        self._count: Optional[int] = 0
        self._still_ticks = 0

    def check(self) -> None:
        count = self._items()
        is_still = count is not None and count == self._count
        self._still_ticks = self._still_ticks + 1 if is_still else 0
        self._count = count
        if self._still_ticks * TICK_SECONDS > STALL_SECONDS:
            raise RuntimeError(self._failure)


class PipedFlowgraph(gr.top_block):
    """Connect the blocks that it gives for files, then call pump() once."""

    # Flowgraphs whose threads would not end. Destroying one would wait for them for ever.
    stuck: list["PipedFlowgraph"] = []

    def __init__(self) -> None:
        super().__init__("iterlink")
        self._feeds: list[_Feed] = []
        self._drains: dict[int, Writable] = {}
        self._mailboxes: list[MessageQueue] = []
        self._watches: list[_Watch] = []
        self.start_failure = "a block of the flowgraph failed to start"
        self.after_start: list[Callable[[], None]] = []
        # A stop waits for each of these counts to leave 0.
        self.stops_only_after: list[Callable[[], int]] = []
        self.silent_overflows: list[SampleClock] = []

    def unreported_overflows(self) -> int:
        return sum(each.overflows for each in self.silent_overflows)

    def source_of(self, file: Readable) -> gr.basic_block:
        inside, outside = _pipe()
        self._feeds.append(_Feed(file, outside))
        source = blocks.file_descriptor_source(gr.sizeof_char, inside)
        source.set_min_output_buffer(0, CHUNK_BYTES)
        return source

    def sink_to(self, file: Writable) -> gr.basic_block:
        return blocks.file_descriptor_sink(gr.sizeof_char, self.pipe_to(file))

    def pipe_to(self, file: Writable) -> int:
        """The descriptor for a sink, which must close it."""
        outside, inside = _pipe()
        self._drains[outside] = file
        return inside

    def mailbox_of(self, *senders: gr.basic_block, depth: int = 1) -> Mailbox:
        mailbox = Mailbox(depth)
        for sender in senders:
            self.keep_emptied(mailbox, sender, "stats")
        return mailbox

    def keep_emptied(self, queue: MessageQueue, sender: gr.basic_block, port: str) -> None:
        queue.listen(self, sender, port)
        if queue not in self._mailboxes:
            self._mailboxes.append(queue)

    def expect_progress(self, items: Callable[[], Optional[int]], failure: str) -> None:
        """pump() raises `failure` if that count stands still for some seconds, and is not None."""
        self._watches.append(_Watch(items, failure))

    def pump(self, tick: Callable[[], Optional[bool]]) -> None:
        """Runs until the flowgraph ends, or until tick(), which it calls at times, is true."""
        self._start_in_time()
        waiter = threading.Thread(target=self.wait, daemon=True)
        waiter.start()
        next_tick, started = 0.0, time.monotonic()
        try:
            for action in self.after_start:
                action()
            while waiter.is_alive():
                self._step(TICK_SECONDS)
                if time.perf_counter() >= next_tick:
                    for mailbox in self._mailboxes:
                        mailbox.collect()
                    for watch in self._watches:
                        watch.check()
                    for clock in self.silent_overflows:
                        clock.check()
                    if tick():
                        return
                    next_tick = time.perf_counter() + TICK_SECONDS
            self._feeds, feeds = [], self._feeds
            for feed in feeds:
                feed.pipe.close()
            while self._step(0):
                pass
        finally:
            while not all(count() for count in self.stops_only_after) and (
                waiter.is_alive() and time.monotonic() < started + STALL_SECONDS
            ):
                time.sleep(0.01)
            self.stop()
            for feed in self._feeds:
                feed.pipe.close()
            self._discard_output_until_end(waiter)
            if self not in self.stuck:
                for mailbox in self._mailboxes:
                    mailbox.collect()

    def _start_in_time(self) -> None:
        """If any block's start() throws, GNU Radio logs that and then waits for ever."""
        errors: list[Exception] = []

        def start() -> None:
            try:
                self.start()
            except Exception as error:
                errors.append(error)

        starter = threading.Thread(target=start, daemon=True)
        self.stuck.append(self)
        starter.start()
        starter.join(START_SECONDS)
        if starter.is_alive():
            raise RuntimeError(self.start_failure)
        self.stuck.remove(self)
        if errors:
            raise errors[0]

    def _discard_output_until_end(self, waiter: threading.Thread) -> None:
        self.stuck.append(self)
        deadline = time.monotonic() + STOP_SECONDS
        while waiter.is_alive():
            if time.monotonic() > deadline:
                return
            for drain in select.select(list(self._drains), [], [], TICK_SECONDS)[0]:
                os.read(drain, CHUNK_BYTES)
        self.stuck.remove(self)
        for drain in self._drains:
            os.close(drain)

    def _step(self, seconds: float) -> bool:
        """Returns whether there was anything to do."""
        hungry = [feed for feed in self._feeds if not feed.unsent and not feed.pipe.closed]
        readers = [*self._drains, *(feed.file.fileno() for feed in hungry)]
        writers = [feed.pipe for feed in self._feeds if feed.unsent]
        readable, writable, _ = select.select(readers, writers, [], seconds)
        for drain, file in self._drains.items():
            if drain in readable and isinstance(file, OutputFile):
                file.take_from(drain, CHUNK_BYTES)
            elif drain in readable:
                file.write(os.read(drain, CHUNK_BYTES))
        for feed in self._feeds:
            if feed.pipe in writable:
                feed.write()
            elif feed.file.fileno() in readable:
                feed.read()
        return bool(readable or writable)
