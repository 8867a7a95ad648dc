# SPDX-License-Identifier: GPL-3.0-or-later
"""Swaps PDUs through gr-uhd's blocks and the virtual USRP, and prints what arrived as JSON.

It must run without a network.
"""

import json

import pmt
from gnuradio import blocks, gr, iterlink
from gnuradio.iterlink.devices.uhd_library import uhd as load
from pdus import NR, Inbox, pdu, post, wait_until

RATE = 500e3


def usrp(serial, frequency):
    uhd = load()
    arguments = f"type=virtual,model=b210,serial={serial},num_send_frames=128,num_recv_frames=128"
    stream = uhd.stream_args("fc32", channels=[0, 1])
    sink = uhd.usrp_sink(arguments, stream, "burst_len")
    source = uhd.usrp_source(arguments, stream)
    source.set_min_output_buffer(1 << 20)
    for block in (sink, source):
        block.set_samp_rate(RATE)
        for port in (0, 1):
            block.set_center_freq(frequency, port)
            block.set_normalized_gain(0.5, port)
    iterlink.prepare_usrps(sink, source)
    return sink, source


def timed_pdus():
    """How long after its tx_time a PDU arrived, and whether an untimed one followed it."""
    flowgraph, (sink, source) = gr.top_block(), usrp("T", 1e9)
    link = iterlink.air_link("bicm", space_time="alamouti", **NR)
    sender, receiver = iterlink.pdu_transmitter(link, lead=0.3), iterlink.pdu_receiver(2)
    for port in (0, 1):
        flowgraph.connect((sender, port), (sink, port))
        flowgraph.connect((source, port), (receiver, port))
    arrived = Inbox(flowgraph, receiver, "pdus")
    flowgraph.start()
    when = sink.get_time_now().get_real_secs() + 0.6
    post(sender, pdu(b"timed", tx_time=pmt.from_double(when)))
    wait_until(arrived.data)
    post(sender, pdu(b"untimed"))
    wait_until(lambda: len(arrived.data()) == 2)
    flowgraph.stop()
    flowgraph.wait()
    whole, fraction = arrived.metadata()[0]["rx_time"]
    return {"delay": whole - when + fraction, "pdus": [each.decode() for each in arrived.data()]}


def relayed_pdus():
    """The lengths of the PDUs that each node got intact. The first shares the relay's channel."""
    flowgraph, (sink, source) = gr.top_block(), usrp("R", 2e9)
    link = iterlink.two_way_link(labelling="gray", decoder="joint")
    nodes = [iterlink.pdu_node(link, second, RATE) for second in (False, True)]
    shared = blocks.add_cc()
    flowgraph.connect(source, iterlink.relay_station(link, RATE), blocks.tag_gate(8), (shared, 1))
    flowgraph.connect(source, nodes[0], shared, sink)
    flowgraph.connect((source, 1), nodes[1], (sink, 1))
    inboxes = [Inbox(flowgraph, node, "pdus") for node in nodes]
    flowgraph.start()

    def lengths():
        return [
            sorted({len(each) for each in inbox.data() if each == bytes([1 - side]) * len(each)})
            for side, inbox in enumerate(inboxes)
        ]

    # A busy computer may miss a slot, and nothing is acknowledged.
    for _ in range(10):
        for side, length in ((0, 0), (0, 3000), (1, 5)):
            post(nodes[side], pdu(bytes([side]) * length))
        try:
            wait_until(lambda: sum(map(len, lengths())) >= 3, seconds=3)
            break
        except AssertionError:
            continue
    flowgraph.stop()
    flowgraph.wait()
    return lengths()


if __name__ == "__main__":
    print(json.dumps({"timed": timed_pdus(), "relayed": relayed_pdus()}))
