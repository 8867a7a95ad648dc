# SPDX-License-Identifier: GPL-3.0-or-later
"""What a listener does with the bursts that it hears. Here are streams and error counts."""

import os
import time
from abc import ABC, abstractmethod
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any, Optional

from gnuradio import gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..io.live import LiveFile, is_udp, open_udp
from .diagnosis import Cause

UNMEASURED = dict.fromkeys(
    ("snr_db", "carrier_offset", "clock_ppm", "echo_db", "inverted", "delay_spread", "waveform")
)
NOTHING_HEARD: Fields = {
    "link": None, "bytes": 0, "blocks": 0,
    **UNMEASURED, "bits_per_symbol": None, "bursts": 0, "lost_bursts": 0,
    "frames": 0, "total_passes": 0, "packets_seen": 0, "packets_kept": 0,
    "overflows": 0, "dropped_bursts": 0, "newer_bursts": 0, "absurd_headers": 0,
    "skipped_bursts": 0, "skip_cause": "",
}
FILE_COUNTS = ("bytes", "blocks", "total_passes", "packets_seen", "packets_kept")
# A stream that gave a block so recently was still running when the time was up.
RUNNING_SECONDS = 3.0


@dataclass(frozen=True)
class ReceiverChoices:
    antennas: int
    live: bool
    parameters: dict[str, Any]
    links: list[kit.air_link]


class Delivery(ABC):
    # What the messages call it.
    name: str

    def __init__(self, target: str = "") -> None:
        self.target = target

    @abstractmethod
    def blocks(self, own: ReceiverChoices) -> list[gr.basic_block]:
        """The receiver's blocks in their order. They all have `stats`."""

    @abstractmethod
    def open(self, flowgraph: PipedFlowgraph, last: gr.basic_block, files: ExitStack) -> None:
        """Joins the last of those blocks to the target."""

    @abstractmethod
    def status(self, stats: Fields) -> Fields:
        """Every field, from the newest `stats` of the blocks."""

    @abstractmethod
    def has_succeeded(self, status: Fields) -> bool:
        """Whether the command has done what it is for."""

    def has_begun(self, status: Fields) -> bool:
        """Whether anything has come through, which shows that the band is the right one."""
        return bool(status["bytes"])

    def is_complete(self, status: Fields) -> bool:
        """Whether all has arrived, and only has to be written."""
        return False

    def note_stop(self, by_user: bool) -> None:
        """Called if listening ends before its input does: at Ctrl-C, or when the time is up."""

    def shortfall(self, status: Fields) -> Optional[Cause]:
        """What is missing, if a part has arrived and passes for more than it is."""
        return None

    def finish(self, status: Fields) -> None:
        """Called when the flowgraph has ended."""

    def what_is_kept(self, status: Fields) -> Optional[str]:
        """What it has left on the disk for a later run, in words."""
        return None


class StreamDelivery(Delivery):
    """The target is a file, a pipe or udp://HOST:PORT, and gets each block as it comes."""

    name = "stream"
    _port: Optional[gr.basic_block] = None
    _blocks, _last_block_time, _was_left_running = 0, 0.0, False

    def blocks(self, own: ReceiverChoices) -> list[gr.basic_block]:
        # The default link's matrix takes a moment to grow, which would delay the first block.
        self._keeps_default_code = kit.air_link()
        return [kit.stream_receiver(own.antennas, own.live, own.parameters, True, own.links)]

    def open(self, flowgraph: PipedFlowgraph, last: gr.basic_block, files: ExitStack) -> None:
        if is_udp(self.target):
            udp = files.enter_context(open_udp(self.target, False))
            self._port = kit._packet_port(udp.fileno(), False)
            flowgraph.msg_connect(last, "pdus", self._port, "pdus")
        else:
            file = files.enter_context(closing(LiveFile(self.target)))
            flowgraph.connect(last, flowgraph.sink_to(file))

    def status(self, stats: Fields) -> Fields:
        """Each of a stream's packets has a burst of its own."""
        counts = (
            "first_block", "lost_blocks", "cut_streams", "other_packets", "unusable_packets",
            "newer_pdus", "foreign_pdus",
        )
        status = {"ended": False} | dict.fromkeys(counts, 0) | NOTHING_HEARD | stats
        for name in ("sender", "other_sender"):
            status[name] = None if stats.get(name, -1) < 0 else stats[name]
        if status["blocks"] != self._blocks:
            self._blocks, self._last_block_time = status["blocks"], time.monotonic()
        status["packets_seen"] = status.pop("decoded_bursts", 0)
        status["packets_kept"] = status["packets_seen"] - status.pop("damaged_bursts", 0)
        status["unwritten_datagrams"] = self._port.unwritten if self._port else 0
        status["write_error"] = (
            os.strerror(self._port.write_error) if self._port and self._port.unwritten else None
        )
        for name in ("pdus", "lost_pdus", "repeated_pdus"):
            status.pop(name, None)
        return status

    def has_succeeded(self, status: Fields) -> bool:
        return bool(status["blocks"]) and not self.shortfall(status)

    def note_stop(self, by_user: bool) -> None:
        is_recent = time.monotonic() < self._last_block_time + RUNNING_SECONDS
        self._was_left_running = by_user or is_recent

    def shortfall(self, status: Fields) -> Optional[Cause]:
        """Neither a late start nor the user's own stop is one."""
        missing = []
        if lost := status["lost_blocks"]:
            missing.append(f"{lost:,} of its {lost + status['blocks']:,} blocks were lost")
        if cut := status["cut_streams"]:
            times = "once" if cut == 1 else f"{cut:,} times"
            missing.append(f"the sender started again {times}, and the end before that is missing")
        if not status["ended"] and not self._was_left_running:
            missing.append("its end is missing")
        if not status["blocks"] or not missing:
            return None
        given = f"{self.target!r} has {status['bytes']:,} bytes of it"
        return Cause("gaps" if lost or cut else "cut", f"{', and '.join(missing)}; {given}")


class TestDelivery(Delivery):
    """Counts the errors of test bursts. A live one ends with the sender's last burst."""

    name = "test"

    def blocks(self, own: ReceiverChoices) -> list[gr.basic_block]:
        return [kit.test_receiver(own.antennas, own.live, own.parameters, own.links, own.live)]

    def open(self, flowgraph: PipedFlowgraph, last: gr.basic_block, files: ExitStack) -> None:
        pass

    def status(self, stats: Fields) -> Fields:
        """A figure for which nothing has been counted is None."""
        heard = {name: NOTHING_HEARD[name] for name in NOTHING_HEARD if name not in FILE_COUNTS}
        figures = {
            name: None if isinstance(value, float) else value
            for name, value in kit._error_counts().figures()
        }
        counts = dict.fromkeys(("repeated_bursts", "unheard_bursts", "link_changes"), 0)
        status: Fields = {"link": None, "uplink": False}
        status = status | figures | counts | heard | stats
        for name in ("ber_by_pass", "fer_by_pass", "ber_by_level"):
            status[name] = list(map(float, status[name]))
        return status | {
            "link": status["link"] or None,
            "ber_is_over": "the bursts found",
            "parameters": stats.get("parameters") or {},
            "counts": dict(sorted((stats.get("counts") or {}).items())),
        }

    def has_succeeded(self, status: Fields) -> bool:
        return bool(status["bursts"])

    has_begun = has_succeeded
