# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio's own synchronisers and correlator in front of our CCSDS turbo decoder.

The signal is BPSK as in CCSDS 131.0-B: a marker, and then a randomised turbo word of rate 1/2.
It is simulated here. For a spacecraft's, connect its recording to `receiver` instead.
"""

import argparse
import time

import numpy as np
import pmt
from gnuradio import blocks, channels, digital, fec, filter, gr, iterlink, pdu

CODE = iterlink.code("turbo:ccsds,1/2", bits=1784)
MARKER = f"{0x034776C7272895B0:064b}"
SAMPLES = 4  # a symbol
PULSE = filter.firdes.root_raised_cosine(1, SAMPLES, 1, 0.5, 11 * SAMPLES)


def randomiser() -> np.ndarray:
    """The sequence of x^8 + x^7 + x^5 + x^3 + 1, which starts again at each word."""
    bits = [1] * 8
    while len(bits) < CODE.coded_bits:
        bits.append(bits[-1] ^ bits[-3] ^ bits[-5] ^ bits[-8])
    return np.array(bits)


class receiver(gr.hier_block2):
    """Complex samples in, and the frames' bits out."""

    def __init__(self) -> None:
        super().__init__("receiver", gr.io_signature(1, 1, 8), gr.io_signature(1, 1, 1))
        soft_bits, timing_error = blocks.complex_to_real(), digital.TED_SIGNAL_TIMES_SLOPE_ML
        self.connect(
            self,
            filter.fir_filter_ccf(1, PULSE),
            digital.symbol_sync_cc(timing_error, SAMPLES, 0.002, 1, 0.3, 0.01),
            digital.costas_loop_cc(0.005, 2),
            soft_bits,
        )
        words = pdu.pdu_to_tagged_stream(gr.types.float_t)
        # The loop may lock half a turn off, so the marker is sought with both signs.
        for sign in (1, -1):
            start, end = pmt.intern("marker"), pmt.intern("unused")
            cutter = pdu.tags_to_pdu_f(start, end, CODE.coded_bits, 1, [], False, 0, 0)
            correlator = digital.correlate_access_code_tag_ff(MARKER, 13, "marker")
            self.connect(soft_bits, blocks.multiply_const_ff(sign), correlator, cutter)
            self.msg_connect(cutter, "pdus", words, "pdus")
        self.connect(
            words,
            blocks.stream_to_vector(4, CODE.coded_bits),
            blocks.multiply_const_vff(1.0 - 2 * randomiser()),
            blocks.vector_to_stream(4, CODE.coded_bits),
            fec.decoder(iterlink.fec_decoder(CODE), 4, 1),
            self,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ebn0", type=float, default=3, help="in dB")
    parser.add_argument("--frames", type=int, default=20)
    given = parser.parse_args()

    random = np.random.default_rng(1)
    data = random.integers(0, 2, (given.frames, CODE.data_bits))
    markers = np.tile([int(bit) for bit in MARKER], (given.frames, 1))
    idle = random.integers(0, 2, 5000)  # for the loops to lock on
    bits = np.r_[idle, np.c_[markers, CODE.encode(data) ^ randomiser()].ravel(), idle]
    energy = SAMPLES * np.sum(np.square(PULSE)) * SAMPLES * CODE.coded_bits / CODE.data_bits
    noise = np.sqrt(energy / 10 ** (given.ebn0 / 10))

    gr.logging().set_default_level(gr.log_levels.warn)  # the correlator would log each marker
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    flowgraph.connect(
        # It repeats, since the end of a stream can overtake the messages that are on their way.
        blocks.vector_source_c(SAMPLES * (2.0 * bits - 1), repeat=True),
        filter.interp_fir_filter_ccf(SAMPLES, PULSE),
        channels.channel_model(noise, frequency_offset=1e-4, epsilon=1.00002, noise_seed=1),
        receiver(),
        sink,
    )
    flowgraph.start()
    deadline = time.monotonic() + 30
    while len(sink.data()) < data.size and time.monotonic() < deadline:
        time.sleep(0.05)
    flowgraph.stop()
    flowgraph.wait()
    bits = np.array(sink.data())[:data.size]
    frames = bits[:bits.size - bits.size % CODE.data_bits].reshape(-1, CODE.data_bits)
    right = sum(bool((frames == frame).all(1).any()) for frame in data)
    print(f"{right} of {given.frames} frames decoded")


if __name__ == "__main__":
    main()
