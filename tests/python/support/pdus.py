# SPDX-License-Identifier: GPL-3.0-or-later
"""PDUs in and out of small flowgraphs, and bursts around any data."""

import time

import numpy as np
import ofdm_format
import pmt
from flowgraphs import SLOWDOWN, finish
from gnuradio import blocks, gr, iterlink
from split_mix import draws

NR = {"waveform": "ofdm", "code": "nr-ldpc:1024,512"}


def pdu(data, **metadata):
    fields = pmt.make_dict()
    for name, value in metadata.items():
        fields = pmt.dict_add(fields, pmt.intern(name), value)
    return pmt.cons(fields, pmt.init_u8vector(len(data), list(data)))


def post(block, message, port="pdus"):
    block.to_basic_block()._post(pmt.intern(port), message)


def end_messages(block):
    """What a block hears when those that send it messages have ended."""
    post(block, pmt.cons(pmt.intern("done"), pmt.from_long(1)), "system")


class Inbox:
    """The messages of one port."""

    def __init__(self, flowgraph, block, port):
        self._store, self._port, self._seen = blocks.message_debug(), pmt.intern("queue"), []
        self._store.message_port_register_in(self._port)
        flowgraph.msg_connect(block, port, self._store, "queue")

    def messages(self):
        for _ in range(self._store.nmsgs(self._port)):
            self._seen.append(self._store.delete_head_nowait(self._port))
        return self._seen

    def data(self):
        return [bytes(pmt.u8vector_elements(pmt.cdr(each))) for each in self.messages()]

    def metadata(self):
        return [pmt.to_python(pmt.car(each)) for each in self.messages()]

    def last(self):
        return pmt.to_python(self.messages()[-1]) if self.messages() else {}


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds * SLOWDOWN
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def send(transmitter, messages=(), data=None):
    """Each antenna's samples, the tags, and the last statistics."""
    flowgraph = gr.top_block()
    sinks = [blocks.vector_sink_c() for _ in range(transmitter.output_signature().max_streams())]
    for port, sink in enumerate(sinks):
        flowgraph.connect((transmitter, port), sink)
    stats = Inbox(flowgraph, transmitter, "stats")
    for message in messages:
        post(transmitter, message)
    if data is None:
        end_messages(transmitter)
    else:
        flowgraph.connect(blocks.vector_source_b(np.frombuffer(data, np.uint8)), transmitter)
    finish(flowgraph)
    return np.array([sink.data() for sink in sinks], np.complex64), sinks[0].tags(), stats.last()


def hear(receiver, samples, tags=()):
    """The inbox of its PDUs, and its last statistics."""
    flowgraph = gr.top_block()
    for port, row in enumerate(np.atleast_2d(samples)):
        flowgraph.connect(blocks.vector_source_c(np.complex64(row), tags=tags), (receiver, port))
    pdus, stats = Inbox(flowgraph, receiver, "pdus"), Inbox(flowgraph, receiver, "stats")
    finish(flowgraph)
    return pdus, stats.last()


def split_bursts(samples, tags):
    lengths = [pmt.to_long(tag.value) for tag in tags if str(tag.key) == "burst_len"]
    return np.split(samples, np.cumsum(lengths)[:-1], axis=-1)


def data_of(burst):
    return np.packbits(burst.llrs.ravel() > 0).tobytes()


def burst_around(data, number=0, description=b"\x04\x78"):
    """An OFDM burst of one fitted frame, with QPSK and NR's code at rate 1/2, by the manual."""
    slots = -(-8 * len(data) // 32) * 32
    bits = np.unpackbits(np.frombuffer(data.ljust(slots // 8, b"\0"), np.uint8))
    random = draws(3)
    flips = np.array([next(random) for _ in range(slots // 64 + 1)], "<u8").view(np.uint8)
    link = iterlink.transfer_link("bicm", code=f"nr-ldpc:{2 * slots},{slots}")
    coded = link.code.encode(bits ^ np.unpackbits(flips, bitorder="little")[:slots])
    symbols = link.signal.points.map(coded)[None]
    return ofdm_format.burst(symbols, 16 + 2, description, number=number)[0]
