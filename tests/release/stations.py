# SPDX-License-Identifier: GPL-3.0-or-later
"""Flowgraphs that both make a release's bursts and statistics, and check them."""

import threading

import numpy as np
import pmt
from gnuradio import blocks, gr, iterlink
from interfaces import fields_of
from pdus import pdu, post

RATE = 1e6
# A node has sent several uplinks by the end of this.
SILENCE = np.zeros(1_500_000, np.complex64)


def read_ci8(path):
    return (np.fromfile(path, np.int8).astype(np.float32) / 128).view(np.complex64)


def _run(flowgraph, *watched):
    """Runs it to its end, and gives the last value of each field on each block's `stats`."""
    port, stores = pmt.intern("queue"), [blocks.message_debug() for _ in watched]
    for block, store in zip(watched, stores):
        store.message_port_register_in(port)
        flowgraph.msg_connect(block, "stats", store, "queue")
    flowgraph.start()
    waiter = threading.Thread(target=flowgraph.wait, daemon=True)
    waiter.start()
    waiter.join(60)
    stalled = waiter.is_alive()
    flowgraph.stop()
    assert not stalled
    stats = [{} for _ in watched]
    for fields, store in zip(stats, stores):
        while store.nmsgs(port):
            fields |= pmt.to_python(store.delete_head_nowait(port))
    return stats


def _antenna(*pieces):
    time = pmt.make_tuple(pmt.from_uint64(1), pmt.from_double(0))
    tag = gr.tag_utils.python_to_tag((0, pmt.intern("rx_time"), time, pmt.PMT_F))
    return blocks.vector_source_c(np.concatenate(pieces), False, 1, [tag])


def node(link, second, packets, *heard):
    """Sends these packets in every uplink. Gives its samples, the other's packets and stats."""
    flowgraph, station = gr.top_block(), iterlink.node_station(link, second, RATE)
    sent, other = blocks.vector_sink_c(), blocks.vector_sink_b()
    flowgraph.connect(_antenna(SILENCE, *heard, SILENCE[:500_000]), station, sent)
    flowgraph.connect(blocks.vector_source_b(list(packets), True), (station, 1))
    flowgraph.connect((station, 1), other)
    (stats,) = _run(flowgraph, station)
    return np.array(sent.data(), np.complex64), bytes(other.data()), stats


def relay(link, uplink):
    """Gives the broadcast and the stats."""
    flowgraph, station = gr.top_block(), iterlink.relay_station(link, RATE)
    sent = blocks.vector_sink_c()
    flowgraph.connect(_antenna(SILENCE[:1000], uplink, SILENCE[:800_000]), station, sent)
    (stats,) = _run(flowgraph, station)
    return np.trim_zeros(np.array(sent.data(), np.complex64)), stats


def tunnel(end, heard=(), packets=()):
    """Gives the bursts of a third of a second, and the stats. Its decoder needs real time."""
    flowgraph, sent = gr.top_block(), blocks.vector_sink_c()
    samples = np.r_[heard, SILENCE[:330_000]].astype(np.complex64)
    flowgraph.connect(blocks.vector_source_c(samples), blocks.throttle(8, RATE), end, sent)
    for packet in packets:
        post(end, pdu(packet))
    (stats,) = _run(flowgraph, end)
    return np.array(sent.data(), np.complex64), stats


def statistics(folder):
    """The fields on `stats` of the blocks that no Qt example or relay station shows."""
    (folder / "sent").write_bytes(bytes(range(256)))
    link, sink = iterlink.air_link("bicm"), blocks.vector_sink_c()
    source = iterlink.lt_file_source(str(folder / "sent"), link.sender, 1)
    transmitter = iterlink.burst_transmitter(link)
    synchroniser, decoder = iterlink.burst_synchroniser(), iterlink.burst_decoder()
    encoder = iterlink.lt_encoder(iterlink.sender_config(16, 100, 0))
    stats = {}

    def run(chain, *watched):
        flowgraph = gr.top_block()
        flowgraph.connect(*chain)
        for block, fields in zip(watched, _run(flowgraph, *watched)):
            stats[type(block).__name__] = fields_of(fields)

    # The two ends run apart, or the decoder's end could stop the source before its report.
    run([source, transmitter, sink], source, transmitter)
    heard = blocks.vector_source_c(sink.data())
    run([heard, synchroniser, decoder, blocks.null_sink(1)], synchroniser, decoder)
    run([blocks.vector_source_b([1] * 100), encoder, blocks.null_sink(1)], encoder)
    return stats
