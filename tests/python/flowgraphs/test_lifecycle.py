# SPDX-License-Identifier: GPL-3.0-or-later
"""Flowgraphs that stop, start again, are rewired and retuned, on several threads."""

import gc
import itertools
import time

import numpy as np
import pytest
from bursts import impair, transmit
from flowgraphs import SLOWDOWN, finish, random_values, run
from gnuradio import blocks, gr, iterlink
from gnuradio.iterlink.flowgraphs.ready_blocks import connect_all

LINKS = [link.name for link in iterlink.link_types()]
FILE = random_values(40000)


def wait_until(condition):
    deadline = time.monotonic() + 200 * SLOWDOWN
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


class Loopback(gr.top_block):
    """A file over a link, with a tap that shows how far the samples have got."""

    def __init__(self, name, ebn0_db):
        super().__init__()
        link = iterlink.transfer_link(name, packets=32, patience=10**6, max_redundancy=10**6)
        self.sender, self.listener = iterlink.transmitter(link), iterlink.receiver(link)
        self.channel = iterlink.link_channel(link, ebn0_db)
        self.tap, self.sink = blocks.null_sink(gr.sizeof_gr_complex), blocks.vector_sink_b()
        self.connect(blocks.vector_source_b(FILE), self.sender)
        connect_all(self, self.sender, self.channel)
        connect_all(self, self.channel, self.listener)
        self.connect(self.channel, self.tap)
        self.connect(self.listener, self.sink)
        self.msg_connect(self.listener, "ack", self.sender, "ack")
        self.easy_db = link.default_ebn0_db + 3

    def let_samples_pass(self):
        start = self.tap.nitems_read(0)
        wait_until(lambda: self.tap.nitems_read(0) > start + 30000)


@pytest.mark.parametrize("name", LINKS)
def test_a_flowgraph_that_is_stopped_inside_frames_carries_its_file_later(name):
    flowgraph = Loopback(name, -15)
    for _ in range(3):
        flowgraph.start()
        flowgraph.let_samples_pass()
        flowgraph.stop()
        flowgraph.wait()
    flowgraph.channel.set_ebn0_db(flowgraph.easy_db)
    finish(flowgraph)
    assert flowgraph.sink.data() == FILE.tolist()


@pytest.mark.parametrize("name", ["lt-dstbc", "qostbc"])
def test_rewiring_keeps_the_frames_in_step(name):
    flowgraph = Loopback(name, -15)
    flowgraph.start()
    for _ in range(3):
        flowgraph.let_samples_pass()
        flowgraph.lock()
        flowgraph.disconnect(flowgraph.channel, flowgraph.tap)
        flowgraph.tap = blocks.null_sink(gr.sizeof_gr_complex)
        flowgraph.connect(flowgraph.channel, flowgraph.tap)
        flowgraph.unlock()
    flowgraph.channel.set_ebn0_db(flowgraph.easy_db)
    wait_until(lambda: len(flowgraph.sink.data()) >= len(FILE))
    flowgraph.stop()
    flowgraph.wait()
    assert flowgraph.sink.data() == FILE.tolist()


def live_blocks():
    gc.collect()
    return gr.basic_block_ncurrently_allocated()


def test_ready_blocks_are_freed_with_their_flowgraph():
    before, two_way = live_blocks(), iterlink.two_way_link(bits=512)
    flowgraph = Loopback("lt-dstbc", 10)
    finish(flowgraph)
    others = [
        iterlink.radio_receiver(),
        iterlink.relay(two_way, 3),
        iterlink.relay_node(two_way, False, 3),
        iterlink.radio_node(two_way, True, 1e6),
    ]
    assert live_blocks() > before
    del flowgraph, others
    assert live_blocks() == before


def test_frame_blocks_run_again_after_their_input_has_ended():
    link = iterlink.transfer_link("bicm")
    bits = random_values(3 * link.code.data_bits, 2)
    symbols = link.signal.modulate(link.code.encode(bits[: link.code.data_bits]))
    observations = link.signal.detect(symbols, np.ones((symbols.shape[1], 1, 1)), 0.1)
    decoder = iterlink.turbo_decoder(link.code, link.signal, link.loop, threads=2)
    encoder = iterlink.channel_encoder(link.code)
    for _ in range(2):
        llrs = run([decoder], np.asarray(observations).view(np.complex64).ravel())
        assert np.array_equal(llrs > 0, bits[: link.code.data_bits])
        assert len(run([encoder], bits)) == 3 * link.code.coded_bits


def test_a_receiver_goes_on_with_a_second_recording_and_gives_its_file_once(tmp_path):
    (tmp_path / "file").write_bytes(FILE.tobytes())
    (heard,) = impair(transmit(iterlink.air_link(), tmp_path / "file", 2), snr_db=12)
    receiver, sink = iterlink.radio_receiver(), blocks.vector_sink_b()
    source, flowgraph = blocks.vector_source_c([]), gr.top_block()
    flowgraph.connect(source, receiver, sink)
    lengths = []
    for part in (heard[:400000], heard[-750000:], heard):
        source.set_data(part)
        finish(flowgraph)
        lengths.append(len(sink.data()))
    assert lengths == [0, len(FILE), len(FILE)] and sink.data() == FILE.tolist()


@pytest.mark.parametrize("bits, frames", [(100, 3000), (40000, 12)])
def test_several_threads_give_what_one_does_in_its_order(bits, frames):
    link = iterlink.transfer_link(
        "bicm", bits=bits, code="rsc:35,23", labelling="anti-gray", passes=4
    )
    count = frames * link.code.coded_bits
    observations = np.random.default_rng(1).normal(0, 3, count).astype("f4").view(np.complex64)
    one, several = (
        run([iterlink.turbo_decoder(link.code, link.signal, link.loop, threads)], observations)
        for threads in (1, 4)
    )
    assert len(one) == frames * bits and np.array_equal(one, several)


def slow_frames(_):
    slow = {"code": "rsc:35,23", "labelling": "anti-gray", "passes": 100, "stop_early": False}
    link = iterlink.transfer_link("bicm", bits=40000, **slow)
    return np.zeros(link.code.coded_bits), iterlink.turbo_decoder(
        link.code, link.signal, link.loop, threads=2
    )


def slow_bursts(folder):
    (folder / "file").write_bytes(FILE.tobytes())
    link = iterlink.air_link(passes=200 // SLOWDOWN)
    (heard,) = impair(transmit(link, folder / "file", 1), snr_db=12)
    return heard[: 3 * link.burst_samples], iterlink.radio_receiver(
        1, 2, False, {"stop_early": "false"}
    )


@pytest.mark.parametrize("make", [slow_frames, slow_bursts])
def test_no_decoding_outlives_a_stopped_flowgraph(tmp_path, make):
    heard, decoder = make(tmp_path)
    flowgraph, source = gr.top_block(), blocks.vector_source_c(heard, True)
    sink = blocks.null_sink(decoder.output_signature().sizeof_stream_item(0))
    flowgraph.connect(source, decoder, sink)
    flowgraph.start()
    wait_until(lambda: source.nitems_written(0) > 3 * len(heard))
    flowgraph.stop()
    flowgraph.wait()
    before = time.process_time()
    time.sleep(0.2)
    assert time.process_time() - before < 0.02


def retunable():
    signal, two_way = iterlink.transfer_link("bicm").signal, iterlink.two_way_link(bits=512)
    clarke = iterlink.fading_config(iterlink.fading_model.clarke)
    return {
        "awgn": (iterlink.awgn(3), "set_ebn0_db"),
        "fading": (iterlink.fading(clarke), "set_doppler"),
        "packet_erasure": (iterlink.packet_erasure(9, 0.1), "set_probability"),
        "coherent_detector": (iterlink.coherent_detector(signal, 200, 3), "set_snr_db"),
        "radio_channel": (iterlink.radio_channel(iterlink.impairments(), 2), "set_snr_db"),
        "two_way_channel": (iterlink.two_way_channel(3), "set_snr_db"),
        "two_way_channel's path": (iterlink.two_way_channel(3), "set_path"),
        "relay_demapper": (iterlink.relay_demapper(two_way, 3), "set_snr_db"),
        "relay_decoder": (iterlink.relay_decoder(two_way, 3), "set_snr_db"),
        "node_receiver": (iterlink.node_receiver(two_way, 3), "set_snr_db"),
    }


@pytest.mark.parametrize("name", retunable())
def test_setters_are_safe_while_a_block_runs_and_refuse_bad_values(name):
    block, setter = retunable()[name]
    flowgraph, sinks = gr.top_block(), []
    inputs, outputs = block.input_signature(), block.output_signature()
    for port in range(inputs.min_streams()):
        flowgraph.connect(blocks.null_source(inputs.sizeof_stream_item(port)), (block, port))
    for port in range(outputs.min_streams()):
        sinks.append(blocks.null_sink(outputs.sizeof_stream_item(port)))
        flowgraph.connect((block, port), sinks[-1])
    arguments = 2 if setter == "set_path" else 1
    flowgraph.start()
    try:
        for value in itertools.islice(itertools.cycle([0.1, 0.2, 0.4]), 60):
            getattr(block, setter)(*[value] * arguments)
            time.sleep(0.001)
        with pytest.raises(ValueError):
            getattr(block, setter)(*[np.nan] * arguments)
        done = sinks[0].nitems_read(0)
        wait_until(lambda: sinks[0].nitems_read(0) > done)
    finally:
        flowgraph.stop()
        flowgraph.wait()


@pytest.mark.parametrize("name", LINKS)
def test_threads_share_a_link_and_nothing_else(name):
    link = iterlink.link(name, preset="best") if name != "bicm" else iterlink.link(name)
    link = iterlink.link(name, preset="best", packets=300) if name == "lt-dstbc" else link
    one, two = (iterlink.sweep(link, ebn0=5, frames=6, jobs=jobs).points[0] for jobs in (1, 2))
    assert one["counts"] == two["counts"]
