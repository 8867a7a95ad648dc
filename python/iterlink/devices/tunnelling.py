# SPDX-License-Identifier: GPL-3.0-or-later
"""One end of an IP tunnel, between a TUN interface and a radio."""

import os
import time
from dataclasses import dataclass
from typing import Callable, Optional

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..flowgraphs.ready_blocks import connect_all
from ..io.tun import Address, tun_interface
from . import ports, soapy, usrp
from .radio import Block, Radio
from .sink_events import SinkEvents

# Other makes hand samples over in long pieces.
USRP_LEAD, SOAPY_LEAD = 0.01, 0.04


@dataclass(frozen=True)
class Tunnel:
    """`sending` and `hearing` are one radio, on two frequencies."""

    sending: Radio
    hearing: Radio
    channels: list[int]
    interface: str
    address: Address
    link: Optional[kit.air_link]
    waveform: dict[str, str]
    lead: Optional[float]


def _open_radio(flowgraph: PipedFlowgraph, how: Tunnel) -> tuple[Block, Block]:
    if soapy.make_of(how.hearing) == "hackrf":
        raise ValueError(f"{how.hearing.name} cannot receive while it sends, as a tunnel must")
    source = ports.open_source(flowgraph, how.hearing, how.channels)
    sink = ports.open_sink(flowgraph, how.sending, how.channels)
    if not how.hearing.is_soapy:
        for port in range(len(how.channels)):
            usrp.check_duplex(how.hearing, source, port)
        usrp.make_ready([(how.sending, sink), (how.hearing, source)])
    return source, sink


def run_tunnel(how: Tunnel, on_status: Callable[[Fields], Optional[bool]]) -> None:
    """Runs until `on_status`, which it calls many times a second, is true."""
    is_soapy = how.sending.is_soapy
    lead = how.lead or (SOAPY_LEAD if is_soapy else USRP_LEAD)
    block = kit.tunnel(how.sending.rate, len(how.channels), how.link, lead, is_soapy, how.waveform)
    with tun_interface(how.interface, how.address) as descriptor:
        flowgraph, port = PipedFlowgraph(), kit._packet_port(descriptor, True)
        source, sink = _open_radio(flowgraph, how)
        connect_all(flowgraph, source, block)
        connect_all(flowgraph, block, sink)
        flowgraph.msg_connect(port, "pdus", block, "pdus")
        flowgraph.msg_connect(block, "pdus", port, "pdus")
        mailbox = flowgraph.mailbox_of(block)
        events = []
        if not is_soapy:
            events.append(SinkEvents(flowgraph, how.sending, block, sink))
            flowgraph.msg_connect(sink, "async_msgs", block, "async_msgs")
        start = time.perf_counter()

        def tick() -> Optional[bool]:
            if port.read_error:
                cause = os.strerror(port.read_error)
                raise OSError(f"the interface {how.interface} has gone: {cause}")
            if not (stats := mailbox.newest("up")):
                return False
            return on_status(
                {"snr_db": None, "peer_snr_db": None}
                | stats
                | {
                    "other_sender": None if stats["other_sender"] < 0 else stats["other_sender"],
                    "overflows": stats["overflows"] + flowgraph.unreported_overflows(),
                    "unwritten_packets": port.unwritten,
                    "late_bursts": sum(each.counts.late_bursts for each in events),
                    "seconds": time.perf_counter() - start,
                }
            )

        flowgraph.pump(tick)
