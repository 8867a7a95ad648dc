# SPDX-License-Identifier: GPL-3.0-or-later
"""Test bursts as arrays, and what a test_receiver makes of an array."""

import numpy as np
import pmt
from gnuradio import blocks, gr, iterlink


def sent(link, bursts, sender=1):
    """[burst, antenna, sample]"""
    flowgraph, source = gr.top_block(), iterlink.test_transmitter(link, bursts, sender=sender)
    sinks = [blocks.vector_sink_c() for _ in range(source.output_signature().max_streams())]
    for port, sink in enumerate(sinks):
        flowgraph.connect((source, port), sink)
    flowgraph.run()
    samples = np.array([sink.data() for sink in sinks], np.complex64)
    return samples.reshape(len(sinks), bursts, -1).swapaxes(0, 1)


def noisy(samples, variance, seed=0):
    noise = np.random.default_rng(seed).standard_normal((*samples.shape, 2), np.float32)
    return samples + np.sqrt(variance / 2, dtype=np.float32) * noise.view(np.complex64)[..., 0]


def variance_for(snr_db, waveform):
    """From the formats: a symbol is two samples of 0.4, or 25 of 32 subcarriers share 0.25."""
    return (0.25**2 * 32 / 25 if waveform == "ofdm" else 2 * 0.4**2) / 10 ** (snr_db / 10)


def messages_of(receiver, samples, *ports):
    """Each port's messages, as Python values. `samples` are [sample] or [antenna, sample]."""
    flowgraph, stores = gr.top_block(), {port: blocks.message_debug() for port in ports}
    for port, antenna in enumerate(np.atleast_2d(samples)):
        flowgraph.connect(blocks.vector_source_c(antenna), (receiver, port))
    if receiver.output_signature().min_streams():
        flowgraph.connect(receiver, blocks.null_sink(1))
    # Without a handler, a port keeps its messages even when the flowgraph has ended.
    kept = pmt.intern("kept")
    for port, store in stores.items():
        store.message_port_register_in(kept)
        flowgraph.msg_connect(receiver, port, store, "kept")
    flowgraph.run()

    def value(message):
        is_pdu = pmt.is_uniform_vector(pmt.cdr(message))
        parts = (pmt.car(message), pmt.cdr(message)) if is_pdu else (message,)
        return tuple(map(pmt.to_python, parts)) if is_pdu else pmt.to_python(message)

    return {
        port: [value(store.delete_head_nowait(kept)) for _ in range(store.nmsgs(kept))]
        for port, store in stores.items()
    }


def counted(samples, **options):
    antennas = len(np.atleast_2d(samples))
    return messages_of(iterlink.test_receiver(antennas, **options), samples, "stats")["stats"][-1]
