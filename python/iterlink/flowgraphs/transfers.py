# SPDX-License-Identifier: GPL-3.0-or-later
"""One file through a flowgraph of transmitter, simulated channel and receiver."""

import time
from contextlib import closing
from dataclasses import dataclass
from typing import Callable, Optional

from .. import iterlink_python as kit
from ..checks import check_decibels, check_seed
from ..io.files import InputFile, OutputFile, is_standard_output
from ..io.overlaps import parameter_files, refuse_overlaps
from .mailbox import Mailbox
from .piped_flowgraph import PipedFlowgraph
from .ready_blocks import connect_all, link_channel, receiver, transmitter

# About how many bytes have arrived, and the file's size if that is known.
Progress = Callable[[int, Optional[int]], object]


@dataclass(frozen=True)
class Report:
    """The counts end with the frame that completed the file."""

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


def _wire(
    link: kit.transfer_link, ebn0_db: float, seed: int, source: InputFile, target: OutputFile
) -> tuple[PipedFlowgraph, Mailbox]:
    sender = transmitter(link, seed)
    channel = link_channel(link, ebn0_db, seed=seed)
    listener = receiver(link, ebn0_db)
    flowgraph = PipedFlowgraph()
    flowgraph.connect(flowgraph.source_of(source), sender)
    connect_all(flowgraph, sender, channel)
    connect_all(flowgraph, channel, listener)
    flowgraph.connect(listener, flowgraph.sink_to(target))
    flowgraph.msg_connect(listener, "ack", sender, "ack")
    # The report looks back over the frames that the buffers held when the file was whole.
    depth = 100 + 2**21 // min(link.packets.frame_bits, link.code.data_bits)
    return flowgraph, flowgraph.mailbox_of(sender, listener, depth=depth)


def bytes_arrived(sender: kit.sender_config, mailbox: Mailbox, size: Optional[int]) -> int:
    news = mailbox.newest("bytes")
    if news.get("whole"):
        return int(news["bytes"])
    held: int = news.get("packets_held", 0) * sender.payload_bytes
    return held if size is None else min(held, size)


def _report(link: kit.transfer_link, ebn0_db: float, mailbox: Mailbox, seconds: float) -> Report:
    decoder = mailbox.newest("whole")
    if decoder.get("write_error"):
        raise OSError(decoder["write_error"])
    whole = decoder.get("whole", False)
    frames = mailbox.newest("frames").get("frames", 0)
    seen = mailbox.newest("packets_seen").get("packets_seen", 0)
    if whole:
        # How many frames were under way behind the last useful one depends on timing.
        before = mailbox.newest("packets_kept", lambda kept: kept < decoder["packets_used"])
        seen = before.get("packets_seen", 0) + link.packets.packets
        bits = seen // link.packets.packets * link.packets.frame_bits
        frames = -(-bits // link.code.data_bits)
    selector = mailbox.newest("packets_seen", lambda count: count <= seen)
    turbo = mailbox.newest("frames", lambda count: count <= frames)
    failure = mailbox.newest("failure").get("failure") or "too few packets arrived"
    return Report(
        whole=whole,
        failure=None if whole else failure,
        link=link.name,
        ebn0_db=ebn0_db,
        bytes=decoder.get("bytes", 0),
        blocks=decoder.get("blocks", 0),
        source_packets=decoder.get("source_packets", 0),
        frames=frames,
        packets_seen=seen,
        packets_kept=selector.get("packets_kept", 0),
        hash_failures=decoder.get("hash_failures", 0),
        mean_passes=turbo.get("total_passes", 0) / max(frames, 1),
        seconds=seconds,
    )


def transfer(
    source_path: str,
    target_path: str,
    link: kit.transfer_link,
    ebn0_db: float,
    seed: int,
    progress: Progress,
) -> Report:
    """Writes the target only if the file arrives whole. `-` is a standard stream."""
    check_decibels("ebn0", ebn0_db)
    check_seed(seed)
    # A file's verified copy may take its place, but not be written into it.
    source_file = [("IN", source_path)] * is_standard_output(target_path)
    refuse_overlaps([*source_file, *parameter_files(link.parameters)], [("OUT", target_path)])
    start = time.perf_counter()
    with closing(InputFile(source_path)) as source, closing(OutputFile(target_path)) as target:
        flowgraph, mailbox = _wire(link, ebn0_db, seed, source, target)

        def tick() -> None:
            progress(bytes_arrived(link.sender, mailbox, source.size), source.size)

        flowgraph.pump(tick)
        report = _report(link, ebn0_db, mailbox, time.perf_counter() - start)
        if report.whole:
            target.flush(report.bytes)
            target.commit()
        return report
