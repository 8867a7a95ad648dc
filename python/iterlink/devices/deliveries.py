# SPDX-License-Identifier: GPL-3.0-or-later
"""What a listener does with the bursts that it hears: it makes a file or a stream of them."""

import os
from abc import ABC, abstractmethod
from contextlib import ExitStack, closing
from typing import Any, Optional

from gnuradio import gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..io.files import OutputFile
from ..io.live import LiveFile, is_udp, open_udp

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


class Delivery(ABC):
    def __init__(self, target: str) -> None:
        self.target = target

    @abstractmethod
    def blocks(self, antennas: int, live: bool, chosen: dict[str, Any]) -> list[gr.basic_block]:
        """The receiver's blocks in their order. They all have `stats`."""

    @abstractmethod
    def open(self, flowgraph: PipedFlowgraph, last: gr.basic_block, files: ExitStack) -> None:
        """Joins the last of those blocks to the target."""

    @abstractmethod
    def status(self, stats: Fields) -> Fields:
        """Every field, from the newest `stats` of the blocks."""

    def is_complete(self, status: Fields) -> bool:
        """Whether all has arrived, and only has to be written."""
        return False

    def finish(self, status: Fields) -> None:
        """Called when the flowgraph has ended."""


class FileDelivery(Delivery):
    """The target is written only when the file is complete."""

    def blocks(self, antennas: int, live: bool, chosen: dict[str, Any]) -> list[gr.basic_block]:
        return [kit.burst_synchroniser(antennas), kit.burst_decoder(antennas, live, chosen)]

    def open(self, flowgraph: PipedFlowgraph, last: gr.basic_block, files: ExitStack) -> None:
        self._file = files.enter_context(closing(OutputFile(self.target)))
        flowgraph.connect(last, flowgraph.sink_to(self._file))

    def status(self, stats: Fields) -> Fields:
        return {"whole": False, "block_progress": 0.0, "hash_failures": 0} | NOTHING_HEARD | stats

    def is_complete(self, status: Fields) -> bool:
        return bool(status["whole"])

    def finish(self, status: Fields) -> None:
        if status["whole"]:
            self._file.flush(status["bytes"])
            self._file.commit()


class StreamDelivery(Delivery):
    """The target is a file, a pipe or udp://HOST:PORT, and gets each block as it comes."""

    _port: Optional[gr.basic_block] = None

    def blocks(self, antennas: int, live: bool, chosen: dict[str, Any]) -> list[gr.basic_block]:
        # The default link's matrix takes a moment to grow, which would delay the first block.
        self._keeps_default_code = kit.air_link()
        return [kit.stream_receiver(antennas, live, chosen, ends_with_stream=True)]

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
        counts = "first_block", "lost_blocks", "unusable_packets", "newer_pdus", "foreign_pdus"
        status = {"ended": False} | dict.fromkeys(counts, 0) | NOTHING_HEARD | stats
        status["packets_seen"] = status.pop("decoded_bursts", 0)
        status["packets_kept"] = status["packets_seen"] - status.pop("damaged_bursts", 0)
        status["unwritten_datagrams"] = self._port.unwritten if self._port else 0
        status["write_error"] = (
            os.strerror(self._port.write_error) if self._port and self._port.unwritten else None
        )
        for name in ("pdus", "lost_pdus", "repeated_pdus"):
            status.pop(name, None)
        return status
