# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a radio of any make for a flowgraph, which ends if the radio falls silent."""

from typing import Optional, Sequence

from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from . import soapy, usrp
from .radio import Block, Radio


def open_source(flowgraph: PipedFlowgraph, radio: Radio, channels: Sequence[int]) -> Block:
    source = (soapy.open_source if radio.is_soapy else usrp.open_source)(radio, channels)
    flowgraph.expect_progress(
        lambda: int(source.nitems_written(0)), f"{radio.name} gives no samples; check its cable"
    )
    return source


def open_sink(
    flowgraph: PipedFlowgraph,
    radio: Radio,
    channels: Sequence[int],
    idle_feeder: Optional[Block] = None,
) -> Block:
    """The sink may stand still while it has taken all that `idle_feeder` has given."""
    sink = (soapy.open_sink if radio.is_soapy else usrp.open_sink)(radio, channels)

    def progress() -> Optional[int]:
        taken = int(sink.nitems_read(0))
        return None if idle_feeder and idle_feeder.nitems_written(0) == taken else taken

    flowgraph.expect_progress(progress, f"{radio.name} takes no samples; check its cable")
    return sink
