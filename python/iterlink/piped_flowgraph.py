# SPDX-License-Identifier: GPL-3.0-or-later
"""A flowgraph between two files, with the reading and writing left to the caller's thread.

GNU Radio's file blocks take a read error for the end of the file, and cannot be stopped
while they wait. Here they see only pipes, so errors and Ctrl-C arrive as exceptions.
"""

import os
import select
import threading
from typing import Callable

from gnuradio import blocks, gr

from .files import InputFile, OutputFile

CHUNK_BYTES = 1 << 16
TICK_SECONDS = 0.05


class PipedFlowgraph(gr.top_block):
    """Connect `source` and `sink`, which carry bytes, then call pump() once."""

    def __init__(self) -> None:
        super().__init__("iterlink")
        source_end, feed = os.pipe()
        drain, sink_end = os.pipe()
        os.set_blocking(feed, False)
        self._feed = open(feed, "wb", buffering=0)
        self._drain = open(drain, "rb", buffering=0)
        self.source = blocks.file_descriptor_source(gr.sizeof_char, source_end)
        self.sink = blocks.file_descriptor_sink(gr.sizeof_char, sink_end)
        self._unsent = b""

    def pump(self, source: InputFile, target: OutputFile, tick: Callable[[], object]) -> None:
        """Runs until the flowgraph ends, calling tick() at least every TICK_SECONDS."""
        self.start()
        waiter = threading.Thread(target=self.wait, daemon=True)
        waiter.start()
        try:
            while waiter.is_alive():
                self._step(source, target)
                tick()
            while select.select([self._drain], [], [], 0)[0]:
                target.write(self._drain.read(CHUNK_BYTES))
        finally:
            self.stop()
            self._feed.close()
            while waiter.is_alive():
                if select.select([self._drain], [], [], TICK_SECONDS)[0]:
                    self._drain.read(CHUNK_BYTES)
            self._drain.close()

    def _step(self, source: InputFile, target: OutputFile) -> None:
        readers = [self._drain.fileno()]
        if not self._unsent and not self._feed.closed:
            readers.append(source.fileno())
        writers = [self._feed] if self._unsent else []
        readable, writable, _ = select.select(readers, writers, [], TICK_SECONDS)
        if self._drain.fileno() in readable:
            target.write(self._drain.read(CHUNK_BYTES))
        if writable:
            self._unsent = self._unsent[self._feed.write(self._unsent) or 0:]
        if source.fileno() in readable:
            self._unsent = source.read(CHUNK_BYTES)
            if not self._unsent:
                self._feed.close()
