# SPDX-License-Identifier: GPL-3.0-or-later
"""Drops a stopped flowgraph, while its USRP sink still has the last bursts to report."""

import gc
import time

from gnuradio import blocks, gr, iterlink
from gnuradio.iterlink.devices.uhd_library import uhd as load


def send(sink):
    link = iterlink.air_link("bicm")
    flowgraph, bursts = gr.top_block(), iterlink.burst_transmitter(link, 500e3)
    flowgraph.connect(blocks.null_source(1), bursts, sink)
    flowgraph.msg_connect(sink, "async_msgs", bursts, "async_msgs")
    flowgraph.msg_connect(sink, "async_msgs", blocks.message_debug(), "store")
    flowgraph.start()
    time.sleep(0.7)
    flowgraph.stop()
    flowgraph.wait()


if __name__ == "__main__":
    uhd = load()
    usrp = uhd.usrp_sink("type=virtual", uhd.stream_args("fc32", channels=[0]), "burst_len")
    usrp.set_samp_rate(500e3)
    iterlink.prepare_usrps(usrp)
    send(usrp)
    gc.collect()
    time.sleep(0.6)
