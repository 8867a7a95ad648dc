# SPDX-License-Identifier: GPL-3.0-or-later
"""Message ports of hierarchical blocks.

After GNU Radio's own msg_connect to such a port, the block owns itself and is never freed.
A script that makes flowgraphs in a loop would then run out of buffers.
"""

from gnuradio import gr

from ..iterlink_python import _stats_merger, msg_connect_unowned


def pass_in(box: gr.hier_block2, port: str, block: gr.basic_block, block_port: str) -> None:
    """Gives `box` an input port that leads to a block inside it."""
    box.message_port_register_hier_in(port)
    outside = box.to_basic_block()
    msg_connect_unowned(outside, outside, port, block.to_basic_block(), block_port)


def pass_out(box: gr.hier_block2, port: str, block: gr.basic_block) -> None:
    """Gives `box` an output port that carries the port of that name of a block inside it."""
    box.message_port_register_hier_out(port)
    outside = box.to_basic_block()
    msg_connect_unowned(outside, block.to_basic_block(), port, outside, port)


def pass_stats_out(box: gr.hier_block2, *blocks: gr.basic_block) -> None:
    """Gives `box` one `stats` port for several blocks. It ends only when they all have."""
    merger = _stats_merger(len(blocks))
    for block in blocks:
        box.msg_connect(block, "stats", merger, "merge")
    pass_out(box, "stats", merger)
