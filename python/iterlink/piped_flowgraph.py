# SPDX-License-Identifier: GPL-3.0-or-later
"""A flowgraph between files, with the reading and writing left to the caller's thread.

GNU Radio's file blocks take a read error for the end of the file, and cannot be stopped
while they wait. Here they see only pipes, so errors and Ctrl-C arrive as exceptions.
"""

import os
import select
import threading
import time
from typing import Callable, Sequence

from gnuradio import blocks, gr

from .files import InputFile, OutputFile
from .mailbox import Mailbox

CHUNK_BYTES = 1 << 16
TICK_SECONDS = 0.05


class Pipes:
    """One stream of bytes into a flowgraph, at `source`, and one out of it, at `sink`."""

    def __init__(self) -> None:
        source_end, feed = os.pipe()
        drain, sink_end = os.pipe()
        os.set_blocking(feed, False)
        self.feed = open(feed, "wb", buffering=0)
        self.drain = open(drain, "rb", buffering=0)
        self.source = blocks.file_descriptor_source(gr.sizeof_char, source_end)
        self.sink = blocks.file_descriptor_sink(gr.sizeof_char, sink_end)
        self.unsent = b""


class PipedFlowgraph(gr.top_block):
    """Connect the source and the sink of each of `pipes`, then call pump() once."""

    def __init__(self, streams: int = 1) -> None:
        super().__init__("iterlink")
        self.pipes = [Pipes() for _ in range(streams)]

    def pump(
        self,
        sources: Sequence[InputFile],
        targets: Sequence[OutputFile],
        mailboxes: Sequence[Mailbox],
        tick: Callable[[], object],
    ) -> None:
        """Runs until the flowgraph ends. It empties the mailboxes, and calls tick() at times."""
        self.start()
        waiter = threading.Thread(target=self.wait, daemon=True)
        waiter.start()
        drains = [pipes.drain for pipes in self.pipes]
        next_tick = 0.0
        try:
            while waiter.is_alive():
                self._step(sources, targets)
                for mailbox in mailboxes:
                    mailbox.collect()
                if time.perf_counter() >= next_tick:
                    tick()
                    next_tick = time.perf_counter() + TICK_SECONDS
            for drain, target in zip(drains, targets):
                while select.select([drain], [], [], 0)[0]:
                    target.write(drain.read(CHUNK_BYTES))
        finally:
            self.stop()
            for pipes in self.pipes:
                pipes.feed.close()
            while waiter.is_alive():
                for drain in select.select(drains, [], [], TICK_SECONDS)[0]:
                    drain.read(CHUNK_BYTES)
            for drain in drains:
                drain.close()

    def _step(self, sources: Sequence[InputFile], targets: Sequence[OutputFile]) -> None:
        readers = [pipes.drain.fileno() for pipes in self.pipes] + [
            source.fileno()
            for pipes, source in zip(self.pipes, sources)
            if not pipes.unsent and not pipes.feed.closed
        ]
        writers = [pipes.feed for pipes in self.pipes if pipes.unsent]
        readable, writable, _ = select.select(readers, writers, [], TICK_SECONDS)
        for pipes, source, target in zip(self.pipes, sources, targets):
            if pipes.drain.fileno() in readable:
                target.write(pipes.drain.read(CHUNK_BYTES))
            if pipes.feed in writable:
                pipes.unsent = pipes.unsent[pipes.feed.write(pipes.unsent) or 0:]
            if source.fileno() in readable:
                pipes.unsent = source.read(CHUNK_BYTES)
                if not pipes.unsent:
                    pipes.feed.close()
