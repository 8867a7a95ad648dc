# SPDX-License-Identifier: GPL-3.0-or-later
"""The stations of a two-way relay, on one, two or three USRPs."""

from dataclasses import dataclass, field
from typing import Optional, Sequence

from gnuradio import blocks, gr

from .. import iterlink_python as kit
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..flowgraphs.relay_blocks import radio_node
from . import ports, usrp
from .radio import Radio
from .sink_events import SinkEvents
from .usrp_clocks import OWN_TIME

# For each number of devices, the device and the channel of node A, node B and the relay.
PLACES = {1: ((0, 0, 0), (0, 1, 0)), 2: ((0, 0, 1), (0, 1, 0)), 3: ((0, 1, 2), (0, 0, 0))}


@dataclass(frozen=True)
class RelayRadios:
    """Each device as a transmitter and as a receiver. `channels` are A's, B's and the relay's."""

    transmitters: Sequence[Radio]
    receivers: Sequence[Radio]
    channels: Optional[Sequence[int]] = None
    events: list[SinkEvents] = field(default_factory=list)

    def places(self) -> list[tuple[int, int]]:
        if len(self.receivers) not in PLACES:
            raise ValueError("a relay takes one, two or three USRPs")
        devices, usual = PLACES[len(self.receivers)]
        if len(channels := self.channels or usual) != 3:
            raise ValueError("--channels must list three: node A's, node B's and the relay's")
        places = list(zip(devices, channels))
        if places[0] == places[1]:
            raise ValueError("the two nodes cannot share a channel")
        first, second = (self.receivers[device] for device in devices[:2])
        if first.args != second.args and (
            first.time_source in OWN_TIME or first.clock_source == "internal"
        ):
            raise ValueError("nodes on two USRPs need a shared clock source and time source")
        return places

    def wire(self, flowgraph: PipedFlowgraph, link: kit.two_way_link) -> list[gr.basic_block]:
        """Returns the two nodes and the relay, with their first ports on the air."""
        rate, places = self.receivers[0].rate, self.places()
        stations = [radio_node(link, False, rate), radio_node(link, True, rate)]
        stations.append(kit.relay_station(link, rate))
        opened = []
        for device, (sending, hearing) in enumerate(zip(self.transmitters, self.receivers)):
            channels = sorted({channel for owner, channel in places if owner == device})
            source = ports.open_source(flowgraph, hearing, channels)
            sink = ports.open_sink(flowgraph, sending, channels)
            opened += [(sending, sink), (hearing, source)]
            for port, channel in enumerate(channels):
                usrp.check_duplex(hearing, source, port)
                here = [each for each, at in zip(stations, places) if at == (device, channel)]
                total = _attach(flowgraph, here, (source, port), (sink, port))
                if port == 0:
                    self.events.append(SinkEvents(flowgraph, sending, total, sink))
        usrp.make_ready(opened)
        return stations


def _attach(
    flowgraph: gr.top_block,
    stations: Sequence[gr.basic_block],
    antenna: tuple[gr.basic_block, int],
    transmitter: tuple[gr.basic_block, int],
) -> gr.basic_block:
    """Returns the stations' sum, which the first one's tags time."""
    total = blocks.add_cc()
    for port, station in enumerate(stations):
        gate = [blocks.tag_gate(gr.sizeof_gr_complex)] if port else []
        flowgraph.connect(antenna, station, *gate, (total, port))
    flowgraph.connect(total, transmitter)
    return total
