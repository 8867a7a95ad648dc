# SPDX-License-Identifier: GPL-3.0-or-later
"""One file through a flowgraph of transmitter, simulated channel and receiver."""

import threading
import time
from collections import deque
from contextlib import closing
from dataclasses import dataclass
from typing import Any, Callable, Optional

import pmt
from gnuradio import blocks, gr

from . import iterlink_python as kit
from .checks import check_decibels, check_seed
from .file_blocks import FileSink, FileSource
from .files import InputFile, OutputFile
from .ready_blocks import link_channel, receiver, transmitter

POLL_SECONDS = 0.05

# Bytes received so far, the file's size if it is known, and the receiver's statistics.
Progress = Callable[[int, Optional[int], dict[str, Any]], object]


@dataclass(frozen=True)
class Report:
    """Counts up to the frame that completed the file. docs/command-line.md has the fields."""

    whole: bool
    failure: Optional[str]
    link: str
    ebn0_db: float
    bytes: int
    blocks: int
    source_packets: int
    frames: int
    packets_seen: int
    packets_kept: int
    hash_failures: int
    mean_passes: float
    seconds: float


class Statistics(gr.basic_block):
    """A mailbox for `stats` messages, which another thread reads."""

    def __init__(self) -> None:
        super().__init__("statistics", in_sig=None, out_sig=None)
        self.latest: dict[str, Any] = {}


def transfer(
    source_path: str,
    target_path: str,
    link: kit.transfer_link,
    ebn0_db: float,
    seed: int = 0,
    progress: Progress = lambda received, size, statistics: None,
) -> Report:
    pass
