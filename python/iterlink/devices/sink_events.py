# SPDX-License-Identifier: GPL-3.0-or-later
"""What a USRP sink reports of its bursts, up to the end of the last one."""

from typing import Optional, Sequence

from gnuradio import gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import MessageQueue
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from .radio import Block, Radio


class SinkEvents(MessageQueue):
    """`feeder` is the block that feeds the sink's port 0."""

    def __init__(
        self, flowgraph: PipedFlowgraph, radio: Radio, feeder: gr.basic_block, sink: Block
    ) -> None:
        super().__init__()
        self.counts = kit._sink_monitor(radio.rate)
        flowgraph.connect(feeder, self.counts)
        flowgraph.keep_emptied(self, sink, "async_msgs")

    def collect(self) -> None:
        for message in self.take():
            self.counts.note(message)


def warning_of(sinks: Sequence[SinkEvents]) -> Optional[str]:
    late = sum(each.counts.late_bursts for each in sinks)
    underflows = sum(each.counts.underflows for each in sinks)
    troubles = [f"{late:,} bursts reached the USRP late and lost packets"] if late else []
    troubles += [f"{underflows:,} bursts ran out of samples"] if underflows else []
    return ", and ".join(troubles) + "; try a lower --rate" if troubles else None
