# SPDX-License-Identifier: GPL-3.0-or-later
"""Two files swapped through a flowgraph of two nodes and a relay, simulated or on radios."""

import os
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Optional, Protocol, Sequence

from gnuradio import gr

from .. import iterlink_python as kit
from ..checks import check_decibels, check_seed
from ..io.files import STANDARD_STREAM, InputFile, OutputFile, is_standard_output
from ..io.overlaps import parameter_files, refuse_overlaps
from .mailbox import Mailbox
from .piped_flowgraph import PipedFlowgraph
from .relay_blocks import relay, relay_node
from .transfers import Progress, bytes_arrived

NODES = "AB"


@dataclass(frozen=True)
class SwapReport:
    """The counts end with the exchange that completed the later file.

    The other schemes' slots are for as many frames each way as these files took. On radios,
    the SNR is what the relay last measured.
    """

    whole: bool
    failure: Optional[str]
    snr_db: Optional[float]
    a_bytes: int
    b_bytes: int
    exchanges: int
    forwarded: int
    time_slots: int
    network_coding_slots: int
    plain_relaying_slots: int
    mean_passes: float
    seconds: float


class Air(Protocol):
    """What lies between the stations: a simulated channel, or radios."""

    def wire(self, flowgraph: PipedFlowgraph, link: kit.two_way_link) -> list[gr.basic_block]:
        """Returns the two nodes and the relay, with their first ports on the air."""


@dataclass(frozen=True)
class SimulatedAir:
    snr_db: float
    seed: int

    def wire(self, flowgraph: PipedFlowgraph, link: kit.two_way_link) -> list[gr.basic_block]:
        snr_db, seed = check_decibels("snr", self.snr_db), check_seed(self.seed)
        nodes = [relay_node(link, second, snr_db) for second in (False, True)]
        paths = link.parameters["gain"], link.parameters["phase"]
        uplink = kit.two_way_channel(snr_db, *paths, seed)
        middle = relay(link, snr_db)
        downlinks = kit.awgn(snr_db, antennas=2, seed=(seed + 1) % 2**64)
        for port, node in enumerate(nodes):
            flowgraph.connect(middle, (downlinks, port), node, (uplink, port), (middle, port))
        return [*nodes, middle]


def _check_paths(sources: Sequence[str], targets: Sequence[str]) -> None:
    if list(sources).count(STANDARD_STREAM) > 1:
        raise ValueError("only one of A and B can be standard input")
    first, second = (
        "" if is_standard_output(path) else os.path.realpath(path) for path in targets
    )
    if first == second != os.devnull:
        raise ValueError(f"A_OUT and B_OUT must differ, but both are {targets[0]!r}")


def _failure(mailboxes: Sequence[Mailbox]) -> str:
    for name, mailbox in zip(NODES, mailboxes):
        if cause := mailbox.newest("failure").get("failure"):
            return f"node {name} gave up, since {cause}"
    return "too few packets arrived"


def _report(
    snr_db: Optional[float], burst_frames: int, mailboxes: Sequence[Mailbox], seconds: float
) -> SwapReport:
    *at_nodes, at_relay = mailboxes
    decoders = [mailbox.newest("whole") for mailbox in at_nodes]
    for decoder in decoders:
        if decoder.get("write_error"):
            raise OSError(decoder["write_error"])
    whole = all(decoder.get("whole") for decoder in decoders)
    # A node's LT decoder gets a packet from every exchange, even a lost one.
    frames = [-(-each.get("packets_used", 0) // burst_frames) * burst_frames for each in decoders]
    exchanges = max(frames)
    sent = at_relay.newest("exchanges", lambda count: count <= exchanges)
    decoded = at_relay.newest("frames", lambda count: count <= exchanges) or sent
    return SwapReport(
        whole=whole,
        failure=None if whole else _failure(at_nodes),
        snr_db=sent.get("snr_db", snr_db),
        a_bytes=decoders[1].get("bytes", 0),
        b_bytes=decoders[0].get("bytes", 0),
        exchanges=exchanges,
        forwarded=sent.get("forwarded", 0),
        time_slots=2 * exchanges,
        network_coding_slots=sum(frames) + exchanges,
        plain_relaying_slots=2 * sum(frames),
        mean_passes=decoded.get("total_passes", 0) / max(sent.get("exchanges", 0), 1),
        seconds=seconds,
    )


def swap(
    source_paths: Sequence[str],
    target_paths: Sequence[str],
    link: kit.two_way_link,
    air: Air,
    progress: Progress,
) -> SwapReport:
    """Each list has node A's path first. The targets are written only if both files are whole."""
    _check_paths(source_paths, target_paths)
    inputs = [*zip("AB", source_paths), *parameter_files(link.parameters)]
    refuse_overlaps(inputs, zip(("A_OUT", "B_OUT"), target_paths))
    start = time.perf_counter()
    with ExitStack() as files:
        sources = [files.enter_context(closing(InputFile(path))) for path in source_paths]
        targets = [files.enter_context(closing(OutputFile(path))) for path in target_paths]
        flowgraph = PipedFlowgraph()
        stations = air.wire(flowgraph, link)
        for node, peer, source, target in zip(stations, stations[1::-1], sources, targets):
            flowgraph.connect(flowgraph.source_of(source), (node, 1), flowgraph.sink_to(target))
            flowgraph.msg_connect(node, "ack", peer, "peer_ack")
        # The report looks back over the frames that the buffers held when the files were whole.
        depth = 100 + 2**20 // link.packet_bytes
        mailboxes = [flowgraph.mailbox_of(station, depth=depth) for station in stations]
        sizes = [source.size for source in reversed(sources)]
        total = None if None in sizes else sum(size or 0 for size in sizes)

        def tick() -> bool:
            """Radios would go on for seconds, with the empty packets in the buffers."""
            arrived = (bytes_arrived(link.sender, *each) for each in zip(mailboxes, sizes))
            progress(sum(arrived), total)
            news = [mailbox.newest("whole") for mailbox in mailboxes]
            return all(
                each.get("whole") and each["bytes"] == target.written
                for each, target in zip(news, targets)
            )

        flowgraph.pump(tick)
        seconds = time.perf_counter() - start
        if isinstance(air, SimulatedAir):
            report = _report(air.snr_db, 1, mailboxes, seconds)
        else:
            report = _report(None, link.burst_frames, mailboxes, seconds)
        if report.whole:
            for target, size in zip(targets, (report.b_bytes, report.a_bytes)):
                target.flush(size)
            for target in targets:
                target.commit()
    return report
