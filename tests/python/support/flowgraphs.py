# SPDX-License-Identifier: GPL-3.0-or-later
"""Small flowgraphs for the tests."""

import os
import threading

import numpy as np
import pmt
from gnuradio import blocks, gr

SOURCES = {"u": blocks.vector_source_b, "f": blocks.vector_source_f, "c": blocks.vector_source_c}
SINKS = {1: blocks.vector_sink_b, 4: blocks.vector_sink_f, 8: blocks.vector_sink_c}
TYPES = {1: np.uint8, 4: np.float32, 8: np.complex64}
# Stretches the deadlines, for the sanitizers.
SLOWDOWN = int(os.environ.get("ITERLINK_TEST_SLOWDOWN", 1))


def finish(flowgraph, seconds=60):
    """Runs a flowgraph, and fails if it does not end by itself."""
    flowgraph.start()
    waiter = threading.Thread(target=flowgraph.wait, daemon=True)
    waiter.start()
    waiter.join(seconds * SLOWDOWN)
    stalled = waiter.is_alive()
    flowgraph.stop()
    assert not stalled


def run(chain, *inputs, chunk=None, stats=None):
    """The outputs of a chain of blocks: one array, or a list for several ports.

    With `chunk`, the input arrives in pieces of at most that size. The last block's
    messages are appended to `stats`.
    """
    flowgraph = gr.top_block()
    for port, values in enumerate(inputs):
        source = SOURCES[values.dtype.kind](values)
        if chunk:
            source.set_max_noutput_items(chunk)
        flowgraph.connect(source, (chain[0], port))
    for before, after in zip(chain, chain[1:]):
        for port in range(before.output_signature().max_streams()):
            flowgraph.connect((before, port), (after, port))
    outputs = chain[-1].output_signature()
    size = outputs.sizeof_stream_item(0)
    sinks = [SINKS[size]() for _ in range(outputs.max_streams())]
    for port, sink in enumerate(sinks):
        flowgraph.connect((chain[-1], port), sink)
    store = blocks.message_debug()
    if stats is not None:
        store.message_port_register_in(pmt.intern("queue"))
        flowgraph.msg_connect(chain[-1], "stats", store, "queue")
    finish(flowgraph)
    while stats is not None and store.nmsgs(pmt.intern("queue")):
        stats.append(pmt.to_python(store.delete_head_nowait(pmt.intern("queue"))))
    arrays = [np.array(sink.data(), TYPES[size]) for sink in sinks]
    return arrays[0] if len(arrays) == 1 else arrays


def random_values(count, below=256, seed=1):
    return np.random.default_rng(seed).integers(0, below, count, np.uint8)
