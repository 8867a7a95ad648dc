# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio empties its buffers at lock() and stop(), which must cut nothing out of a file."""

import time

import numpy as np
import pytest
from flowgraphs import finish
from gnuradio import blocks, gr, iterlink
from gnuradio.iterlink.flowgraphs.mailbox import fields_of
from gnuradio.iterlink.flowgraphs.ready_blocks import connect_all
from lossy_air import bursts_of, random_file
from pdus import NR, Inbox, wait_until

DATA = random_file(2 * 10**6)


def relock(flowgraph):
    flowgraph.lock()
    flowgraph.unlock()


def restart(flowgraph):
    flowgraph.stop()
    flowgraph.wait()
    flowgraph.start()


each_break = pytest.mark.parametrize("interrupt", [relock, restart])


class Gate(gr.hier_block2):
    """Holds bytes up until it is opened, so that the buffers in front of it are full."""

    def __init__(self):
        super().__init__("gate", gr.io_signature(1, 1, 1), gr.io_signature(1, 1, 1))
        both, self._zeros = blocks.or_bb(), blocks.copy(1)
        self._zeros.set_enabled(False)
        self.connect(self, both, self)
        self.connect(blocks.null_source(1), self._zeros, (both, 1))

    def open(self):
        self._zeros.set_enabled(True)


def has_given_bytes(stats):
    return any(fields_of(message).get("bytes") for message in stats.messages())


def run_with(interrupt, flowgraph, gate, is_under_way):
    flowgraph.start()
    wait_until(is_under_way)
    for _ in range(3):
        time.sleep(0.03)
        interrupt(flowgraph)
    gate.open()
    flowgraph.wait()


@each_break
@pytest.mark.parametrize("between", [0, 2])
@pytest.mark.parametrize("acknowledged", [True, False])
def test_a_file_through_a_link_is_exact(interrupt, between, acknowledged, tmp_path):
    (tmp_path / "file").write_bytes(DATA)
    spare = {} if acknowledged else {"acknowledged": False, "redundancy": 0.5}
    link, flowgraph = iterlink.transfer_link(packets=512, **spare), gr.top_block()
    sender, listener = iterlink.transmitter(link), iterlink.receiver(link)
    channel, gate, sink = iterlink.link_channel(link, 20), Gate(), blocks.vector_sink_b()
    source, tap = blocks.file_source(1, str(tmp_path / "file")), blocks.vector_sink_b()
    flowgraph.connect(source, *(blocks.copy(1) for _ in range(between)), sender)
    flowgraph.connect(source, tap)
    connect_all(flowgraph, sender, channel)
    connect_all(flowgraph, channel, listener)
    flowgraph.connect(listener, *(blocks.copy(1) for _ in range(between)), gate, sink)
    flowgraph.msg_connect(listener, "ack", sender, "ack")
    stats = Inbox(flowgraph, listener, "stats")
    run_with(interrupt, flowgraph, gate, lambda: has_given_bytes(stats))
    assert bytes(sink.data()) == DATA == bytes(tap.data())


@each_break
def test_a_file_behind_a_radio_receiver_is_exact(interrupt, tmp_path):
    data = DATA[:800000]
    flowgraph, receiver = gr.top_block(), iterlink.radio_receiver()
    bursts_of(data, tmp_path).tofile(tmp_path / "heard")
    gate, sink = Gate(), blocks.vector_sink_b()
    flowgraph.connect(blocks.file_source(8, str(tmp_path / "heard")), receiver, gate, sink)
    stats = Inbox(flowgraph, receiver, "stats")
    run_with(interrupt, flowgraph, gate, lambda: has_given_bytes(stats))
    assert bytes(sink.data()) == data


@each_break
def test_a_stream_loses_nothing_that_it_does_not_count(interrupt):
    data, link = DATA[:600000], iterlink.air_link("bicm", redundancy=3, **NR)
    flowgraph, gate, sink = gr.top_block(), Gate(), blocks.vector_sink_b()
    sender, receiver = iterlink.stream_transmitter(link, 60), iterlink.stream_receiver()
    flowgraph.connect(blocks.vector_source_b(np.frombuffer(data, np.uint8)), sender, receiver)
    flowgraph.connect(receiver, gate, sink)
    stats = Inbox(flowgraph, receiver, "stats")
    run_with(interrupt, flowgraph, gate, lambda: has_given_bytes(stats))
    assert (stats.last()["lost_blocks"], bytes(sink.data())) == (0, data)


@pytest.mark.parametrize("change", ["insert", "remove"])
def test_rewiring_the_way_in_keeps_the_file_or_reports_the_loss(change):
    flowgraph, gate, sink = gr.top_block(), Gate(), blocks.vector_sink_b()
    source, copy = blocks.vector_source_b(np.frombuffer(DATA, np.uint8)), blocks.copy(1)
    encoder = iterlink.lt_encoder(iterlink.sender_config(512, 128, 0.5, True, 20, 10**6))
    decoder = iterlink.lt_decoder(512)
    before, after = (source, encoder), (source, copy, encoder)
    if change == "remove":
        before, after = after, before
    flowgraph.connect(*before)
    flowgraph.connect(encoder, gate, decoder, sink)
    flowgraph.msg_connect(decoder, "ack", encoder, "ack")
    sent, heard = Inbox(flowgraph, encoder, "stats"), Inbox(flowgraph, decoder, "stats")
    flowgraph.start()
    wait_until(lambda: encoder.nitems_written(0) > 60000)
    time.sleep(0.1)
    flowgraph.stop()
    flowgraph.wait()
    flowgraph.disconnect(*before)
    flowgraph.connect(*after)
    gate.open()
    finish(flowgraph)
    if change == "insert":
        assert bytes(sink.data()) == DATA and heard.last()["whole"]
    else:
        assert "rewiring" in sent.last()["failure"] and not heard.last().get("whole")
