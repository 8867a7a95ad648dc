# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks that keep their items' order pass stream tags on."""

import numpy as np
import pmt
import pytest
from flowgraphs import SINKS, finish
from gnuradio import blocks, gr, iterlink

CODE = iterlink.interleaved_code(iterlink.trellis_code(iterlink.trellis.rsc(0o7, 0o5), 98))
SIGNAL = iterlink.space_time_code(
    iterlink.constellation.named("qpsk"), iterlink.space_time_scheme.alamouti
)


def tags_behind(chain, offsets, items, source=blocks.vector_source_b, chunk=None):
    """Each tag's value, which is its offset at the input, and its offset at output 0."""
    tags = [
        gr.tag_utils.python_to_tag(
            (offset, pmt.intern("rx_time"), pmt.from_long(offset), pmt.PMT_F)
        )
        for offset in offsets
    ]
    flowgraph = gr.top_block()
    before = blocks.copy(chain[0].input_signature().sizeof_stream_item(0))
    flowgraph.connect(source([0] * items, False, 1, tags), before)
    if chunk:
        before.set_max_noutput_items(chunk)
    for port in range(chain[0].input_signature().max_streams()):
        flowgraph.connect(before, (chain[0], port))
    for before, after in zip(chain, chain[1:]):
        for port in range(before.output_signature().max_streams()):
            flowgraph.connect((before, port), (after, port))
    outputs = chain[-1].output_signature()
    sink = SINKS[outputs.sizeof_stream_item(0)]()
    flowgraph.connect(chain[-1], sink)
    for port in range(1, outputs.max_streams()):
        flowgraph.connect((chain[-1], port), blocks.null_sink(outputs.sizeof_stream_item(port)))
    finish(flowgraph)
    return [(pmt.to_long(tag.value), tag.offset) for tag in sink.tags()]


def sender():
    return [
        iterlink.channel_encoder(CODE),
        iterlink.modulator(SIGNAL.points, 200),
        iterlink.space_time_encoder(SIGNAL, 200),
    ]


@pytest.mark.parametrize("chunk", [None, 7])
@pytest.mark.parametrize("iterates", [False, True])
def test_a_tag_crosses_a_whole_link_once(chunk, iterates):
    channel = iterlink.fading_config(iterlink.fading_model.rayleigh, 2, 2, hold=2)
    chain = [
        *sender(),
        iterlink.fading(channel, gains=True),
        iterlink.coherent_detector(SIGNAL, 200, 9, 2),
    ]
    if iterates:
        chain += [iterlink.turbo_decoder(CODE, SIGNAL, iterlink.loop_config(2), threads=2)]
    else:
        chain += [iterlink.soft_demapper(SIGNAL, 200), iterlink.channel_decoder(CODE)]
    offsets = [0, 49, 98, 98 * 50, 98 * 199]
    assert tags_behind(chain, offsets, 98 * 200, chunk=chunk) == list(zip(offsets, offsets))


def test_a_tag_moves_with_the_rate_and_into_a_padded_frame():
    assert tags_behind(sender(), [49, 98], 100) == [(49, 50), (98, 100)]


@pytest.mark.parametrize(
    "channel",
    [
        lambda: iterlink.awgn(3),
        lambda: iterlink.multipath("epa", 1e6, tx_antennas=2),
        lambda: iterlink.two_way_channel(3),
        lambda: iterlink.radio_channel(iterlink.impairments(snr_db=9), 2),
    ],
)
def test_a_channel_passes_tags_on(channel):
    found = tags_behind([channel()], [0, 30000], 50000, blocks.vector_source_c)
    assert np.allclose(found, [(0, 0), (30000, 30000)], rtol=0, atol=32)


def test_a_lost_packet_takes_its_tags_along():
    found = tags_behind([iterlink.packet_erasure(10, 0.5, seed=1)], range(3, 1000, 10), 1000)
    assert 35 < len(found) < 65
    assert [offset for _, offset in found] == list(range(3, 10 * len(found), 10))


def test_a_source_codes_tag_stays_in_its_frame():
    frame = iterlink.vlc_link().frame
    symbols = frame.capacity // 2  # symbol 0 has two bits
    found = tags_behind([iterlink.vlc_encoder(frame)], [0, symbols], 2 * symbols)
    assert found == [(0, 0), (symbols, frame.data_bits)]
