# SPDX-License-Identifier: GPL-3.0-or-later
"""Our codes in gr-fec's stream, tagged and async blocks."""

import os
import time

import numpy as np
import pmt
import pytest
from coded_words import random_bits
from flowgraphs import SLOWDOWN, run
from gnuradio import blocks, fec, gr, iterlink

THIRD_RATE = iterlink.trellis.convolutional([0o133, 0o171, 0o165])
CODES = {
    "convolutional": iterlink.trellis_code(THIRD_RATE, 992),
    "ldpc": iterlink.ldpc_code(iterlink.parity_matrix.progressive_edge_growth(640, 320)),
    "turbo": iterlink.turbo_code(0o13, 0o15, 200),
    "lte": iterlink.lte_turbo_code(992, 1600),
    "ccsds": iterlink.ccsds_turbo_code(1784, 2),
    "quasi-cyclic": iterlink.qc_ldpc_code(iterlink.nr_base_graph(2, 16)),
    "nr": iterlink.nr_ldpc_code(1000, 488),
    "transport block": iterlink.nr_transport_block(2000, 1000),
}
tells_packed = pytest.mark.skipif(
    int(gr.minor_version()) > 5, reason="the packed async decoder looks like the unpacked one"
)
each_code = pytest.mark.parametrize("code", CODES.values(), ids=CODES)


def encoded(code, data):
    return np.concatenate([code.encode(each) for each in data.reshape(-1, code.data_bits)])


def bipolar(bits):
    return 2 * bits.astype(np.float32) - 1


def through_tagged(block, packets):
    """The packets that leave the block."""
    starts = np.cumsum([0, *map(len, packets)])
    tags = [
        gr.tag_utils.python_to_tag((int(start), pmt.intern("len"), pmt.from_long(len(packet))))
        for start, packet in zip(starts, packets)
    ]
    floats = packets[0].dtype.kind == "f"
    source = (blocks.vector_source_f if floats else blocks.vector_source_b)(
        np.concatenate(packets), tags=tags
    )
    flowgraph, sink = gr.top_block(), blocks.tsb_vector_sink_b(tsb_key="len")
    flowgraph.connect(source, block, sink)
    flowgraph.run()
    return [list(packet) for packet in sink.data()]


def through_async(block, packets, until=None):
    flowgraph, sink = gr.top_block(), blocks.message_debug()
    flowgraph.msg_connect(block, "out", sink, "store")
    flowgraph.start()
    for packet in packets:
        block._post(pmt.intern("in"), pmt.cons(pmt.make_dict(), pmt.to_pmt(packet)))
    deadline = time.monotonic() + 20 * SLOWDOWN
    while sink.num_messages() < len(packets) and not (until and until(sink.num_messages())):
        assert time.monotonic() < deadline
        time.sleep(0.002)
    flowgraph.stop()
    flowgraph.wait()
    messages = map(sink.get_message, range(sink.num_messages()))
    return [pmt.to_python(pmt.cdr(each)).tolist() for each in messages]


def said():
    """capfd.readouterr() would lose what another thread writes while it empties its files."""
    return "".join(os.pread(descriptor, 1 << 20, 0).decode() for descriptor in (1, 2))


def packets_of(code):
    return [random_bits(frames * code.data_bits, frames) for frames in (2, 1, 3, 1)]


@each_code
def test_the_stream_blocks(code):
    data = random_bits(5 * code.data_bits)
    coded = run([fec.extended_encoder(iterlink.fec_encoder(code), None, "11")], data)
    assert np.array_equal(coded, encoded(code, data))
    decoder = fec.extended_decoder(iterlink.fec_decoder(code), None)
    assert np.array_equal(run([decoder], bipolar(coded)), data)


@each_code
def test_a_tagged_packet_may_hold_several_frames(code):
    packets = packets_of(code)
    coded = [encoded(code, each) for each in packets]
    encoder = fec.extended_tagged_encoder(iterlink.fec_encoder(code), "11", "len")
    assert through_tagged(encoder, packets) == [list(each) for each in coded]
    decoder = fec.extended_tagged_decoder(iterlink.fec_decoder(code), lentagname="len")
    assert through_tagged(decoder, [*map(bipolar, coded)]) == [list(each) for each in packets]


@each_code
@pytest.mark.parametrize("packed", [False, True])
def test_an_async_packet_may_hold_several_frames(code, packed):
    packets = packets_of(code)
    coded = [encoded(code, each) for each in packets]
    pack = np.packbits if packed else np.array
    decoder = fec.async_decoder(iterlink.fec_decoder(code), packed, False)
    assert through_async(decoder, [*map(bipolar, coded)]) == [list(pack(each)) for each in packets]
    encoder = fec.async_encoder(iterlink.fec_encoder(code), packed, False, False)
    expected = [list(pack(encoded(code, each))) for each in packets]
    assert through_async(encoder, [*map(pack, packets)]) == expected


@tells_packed
@pytest.mark.parametrize("code", [iterlink.lte_turbo_code(1024), *CODES.values()])
def test_packed_bytes_carry_a_word_that_does_not_fill_its_last_byte(code):
    packets = [np.packbits(each) for each in packets_of(code)]
    encoder = iterlink.fec_encoder(code)
    assert encoder.rate() == code.coded_bits / code.data_bits
    sent = through_async(fec.async_encoder(encoder, True, False, False, len(packets[2])), packets)
    received = [bipolar(np.unpackbits(np.uint8(each))) for each in sent]
    decoder = fec.async_decoder(iterlink.fec_decoder(code), True, False)
    assert through_async(decoder, received) == [list(each) for each in packets]


@tells_packed
@pytest.mark.parametrize("data_bits, cut, cause", [(1024, 4, "no whole"), (1020, 0, "last 4 of")])
def test_a_packed_decoder_says_when_bits_are_cut_off(capfd, data_bits, cut, cause):
    code = iterlink.turbo_code(0o13, 0o15, data_bits)
    word = bipolar(code.encode(random_bits(data_bits)))[: code.coded_bits - cut]
    decoder = fec.async_decoder(iterlink.fec_decoder(code), True)
    assert through_async(decoder, [word], lambda _: cause in said()) == []


def test_no_length_loses_its_last_byte_even_at_the_largest_packet():
    for size in range(100, 140):
        code = iterlink.trellis_code(THIRD_RATE, 8 * size)
        data = random_bits(8 * size)
        received = [bipolar(code.encode(data))] * 2
        decoder = fec.async_decoder(iterlink.fec_decoder(code), True, False, size)
        assert through_async(decoder, received) == [list(np.packbits(data))] * 2
        decoder = fec.tagged_decoder(iterlink.fec_decoder(code), 4, 1, "len", size)
        assert through_tagged(decoder, received) == [list(data)] * 2


def test_a_tagged_packet_that_does_not_fit_is_dropped_with_an_error(capfd):
    code = CODES["ldpc"]
    good = random_bits(320)
    encoder = fec.tagged_encoder(iterlink.fec_encoder(code), 1, 1, "len")
    packets = [random_bits(500), random_bits(8), good]
    assert through_tagged(encoder, packets) == [list(code.encode(good))]
    decoder = fec.tagged_decoder(iterlink.fec_decoder(code), 4, 1, "len")
    received = [bipolar(random_bits(1000)), bipolar(code.encode(good))]
    assert through_tagged(decoder, received) == [list(good)]
    assert "".join(capfd.readouterr()).count("500 data bits is no whole number of the code's") == 2


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("decoding", [False, True])
@pytest.mark.parametrize("fitting_before", [0, 1])
def test_an_async_packet_that_does_not_fit_gives_an_error_and_no_data(
    capfd, packed, decoding, fitting_before
):
    code = CODES["ldpc"]
    packets = [random_bits(320)] * fitting_before + [random_bits(504)]
    if decoding:
        block = fec.async_decoder(iterlink.fec_decoder(code), packed)
        packets = [bipolar(np.tile(each, 2)) for each in packets]
    else:
        block = fec.async_encoder(iterlink.fec_encoder(code), packed)
        packets = [np.packbits(each) if packed else each for each in packets]

    def has_complained():
        causes = ("no whole number", "bad block multiple", "does not divide")
        return any(cause in said() for cause in causes)

    def has_ended(arrived):
        # The complaint can overtake the packet before it, which the sink's own thread stores.
        return arrived >= fitting_before and has_complained()

    assert len(through_async(block, packets, has_ended)) == fitting_before
    assert has_complained()


def as_bytes(values):
    return np.clip(np.rint(127 * values), -127, 127)


@pytest.mark.parametrize(
    "code, ebn0",
    [(iterlink.nr_ldpc_code(2048, 1024), 1.1), (iterlink.lte_turbo_code(1024), 0.4),
     (iterlink.nr_ldpc_code(1200, 1000), 3.4)],
)
@pytest.mark.parametrize("form", [np.copy, lambda it: 1e-4 * it, lambda it: as_bytes(it / 3)])
def test_without_sigma_soft_bits_of_any_scale_decode_as_llrs_do(code, ebn0, form):
    sigma = (2 * code.data_bits / code.coded_bits * 10 ** (ebn0 / 10)) ** -0.5
    data = random_bits(300 * code.data_bits).reshape(300, -1)
    heard = np.random.default_rng(1).normal(bipolar(code.encode(data)), sigma)

    def failures(values, *sigma):
        block = fec.decoder(iterlink.fec_decoder(code, *sigma), 4, 1)
        flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
        flowgraph.connect(blocks.vector_source_f(values.ravel()), block, sink)
        flowgraph.run()
        return (np.reshape(sink.data(), data.shape) != data).any(1).sum()

    known = failures(heard, sigma)
    assert 5 < known < 150
    assert 0.7 * known <= failures(form(heard)) <= 1.3 * known + 3
    assert failures(as_bytes(0.3 * bipolar(code.encode(data)) + 0.7 * heard)) == 0
