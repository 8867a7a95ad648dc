# SPDX-License-Identifier: GPL-3.0-or-later
"""Two files swapped through a flowgraph of two nodes, simulated channels and a relay."""

import os
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Optional, Sequence

from . import iterlink_python as kit
from .checks import check_decibels, check_seed
from .files import STANDARD_STREAM, InputFile, OutputFile, is_standard_output
from .mailbox import Mailbox
from .piped_flowgraph import PipedFlowgraph
from .relay_blocks import relay, relay_node
from .transfers import Progress, bytes_arrived

NODES = "AB"


@dataclass(frozen=True)
class SwapReport:
    """The counts end with the exchange that completed the later file.

    The other schemes' slots are for as many frames each way as these files took.
    """

    whole: bool
    failure: Optional[str]
    snr_db: float
    a_bytes: int
    b_bytes: int
    exchanges: int
    forwarded: int
    time_slots: int
    network_coding_slots: int
    plain_relaying_slots: int
    mean_passes: float
    seconds: float


def _check_paths(sources: Sequence[str], targets: Sequence[str]) -> None:
    if list(sources).count(STANDARD_STREAM) > 1:
        raise ValueError("only one of A and B can be standard input")
    first, second = ("" if is_standard_output(path) else os.path.realpath(path) for path in targets)
    if first == second != os.devnull:
        raise ValueError(f"A_OUT and B_OUT must differ, but both are {targets[0]!r}")


def _wire(link: kit.two_way_link, snr_db: float, seed: int) -> tuple[PipedFlowgraph, list[Mailbox]]:
    """The mailboxes are node A's, node B's and the relay's."""
    flowgraph = PipedFlowgraph(streams=2)
    nodes = [relay_node(link, second, snr_db) for second in (False, True)]
    uplink = kit.two_way_channel(snr_db, link.parameters["gain"], link.parameters["phase"], seed)
    middle = relay(link, snr_db)
    downlinks = kit.awgn(snr_db, antennas=2, seed=(seed + 1) % 2**64)
    for port, (node, pipes) in enumerate(zip(nodes, flowgraph.pipes)):
        flowgraph.connect(pipes.source, node, (uplink, port), (middle, port))
        flowgraph.connect(middle, (downlinks, port), (node, 1), pipes.sink)
        flowgraph.msg_connect(node, "ack", nodes[1 - port], "peer_ack")
    # The report looks back over the frames that the buffers held when the files were whole.
    mailboxes = [Mailbox(depth=100 + 2**20 // link.packet_bytes) for _ in range(3)]
    for mailbox, block in zip(mailboxes, [*nodes, middle]):
        mailbox.listen(flowgraph, block)
    return flowgraph, mailboxes


def _failure(mailboxes: Sequence[Mailbox]) -> str:
    for name, mailbox in zip(NODES, mailboxes):
        if cause := mailbox.newest("failure").get("failure"):
            return f"node {name} gave up, since {cause}"
    return "too few packets arrived"


def _report(snr_db: float, mailboxes: Sequence[Mailbox], seconds: float) -> SwapReport:
    for mailbox in mailboxes:
        mailbox.collect()
    *at_nodes, at_relay = mailboxes
    decoders = [mailbox.newest("whole") for mailbox in at_nodes]
    whole = all(decoder.get("whole") for decoder in decoders)
    # A node's LT decoder gets a packet from every exchange, even a lost one.
    frames = [decoder.get("packets_used", 0) for decoder in decoders]
    exchanges = max(frames)
    passes = at_relay.newest("frames", lambda count: count <= exchanges).get("total_passes", 0)
    sent = at_relay.newest("exchanges", lambda count: count <= exchanges)
    return SwapReport(
        whole=whole,
        failure=None if whole else _failure(at_nodes),
        snr_db=snr_db,
        a_bytes=decoders[1].get("bytes", 0),
        b_bytes=decoders[0].get("bytes", 0),
        exchanges=exchanges,
        forwarded=sent.get("forwarded", 0),
        time_slots=2 * exchanges,
        network_coding_slots=sum(frames) + exchanges,
        plain_relaying_slots=2 * sum(frames),
        mean_passes=passes / max(exchanges, 1),
        seconds=seconds,
    )


def swap(
    source_paths: Sequence[str],
    target_paths: Sequence[str],
    link: kit.two_way_link,
    snr_db: float,
    seed: int,
    progress: Progress,
) -> SwapReport:
    """Each list has node A's path first. The targets are written only if both files are whole."""
    check_decibels("snr", snr_db)
    check_seed(seed)
    _check_paths(source_paths, target_paths)
    start = time.perf_counter()
    with ExitStack() as files:
        sources = [files.enter_context(closing(InputFile(path))) for path in source_paths]
        targets = [files.enter_context(closing(OutputFile(path))) for path in target_paths]
        flowgraph, mailboxes = _wire(link, snr_db, seed)
        sizes = [source.size for source in reversed(sources)]
        total = None if None in sizes else sum(size or 0 for size in sizes)

        def show() -> None:
            progress(sum(bytes_arrived(link.sender, *each) for each in zip(mailboxes, sizes)), total)

        flowgraph.pump(sources, targets, mailboxes, show)
        report = _report(snr_db, mailboxes, time.perf_counter() - start)
        if report.whole:
            for target, size in zip(targets, (report.b_bytes, report.a_bytes)):
                target.flush(size)
            for target in targets:
                target.commit()
        return report
