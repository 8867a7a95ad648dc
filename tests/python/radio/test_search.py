# SPDX-License-Identifier: GPL-3.0-or-later
"""The search leaves a long burst's payload out, and must not miss what lies inside it."""

import numpy as np
import pytest
from flowgraphs import finish
from gnuradio import blocks, gr, iterlink
from signals import DATA, noise, signal

WAVEFORMS = ["single-carrier", "ofdm"]


def burst(waveform, size, sender):
    link = iterlink.air_link("bicm", waveform=waveform)
    return iterlink.encode_bursts(link, [bytes([sender]) * size], sender)[0]


def senders_in(samples):
    found = iterlink.decode_bursts(samples + noise(len(samples), 25), taps=False)
    return {pdu[0] for each in found for pdu in each.pdus}


@pytest.mark.parametrize("inner", WAVEFORMS)
@pytest.mark.parametrize("outer", WAVEFORMS)
def test_a_stronger_burst_over_a_long_one_is_found(outer, inner):
    long, short = burst(outer, 7000, 1), burst(inner, 20, 2)
    for start in range(30000, 33100, 440):  # through every place in a step of the search
        samples = long.copy()
        samples[start:start + len(short)] += 4 * short
        assert 2 in senders_in(samples), start


@pytest.mark.parametrize("inner", WAVEFORMS)
@pytest.mark.parametrize("outer", WAVEFORMS)
def test_a_weaker_burst_behind_one_that_was_cut_off_is_found(outer, inner):
    long = burst(outer, 7000, 1)
    samples = np.r_[long[:20000], 0.5 * burst(inner, 20, 2), np.zeros(len(long)), long]
    assert senders_in(samples) == {1, 2}


def test_a_receiver_ends_with_its_file_though_only_noise_follows():
    """So it is on a radio whose sender has stopped."""
    bursts = signal("bicm")
    assert len(bursts) < 2**20, "the synchroniser's buffer must hold them all"
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    endless = blocks.stream_mux(gr.sizeof_gr_complex, [len(bursts), 2**31 - 1])
    # The repeating source never gets a second turn.
    flowgraph.connect(blocks.vector_source_c(bursts, True), endless)
    flowgraph.connect(endless, iterlink.radio_receiver(), sink)
    flowgraph.connect(blocks.vector_source_c(noise(9973, 20), True), (endless, 1))
    finish(flowgraph, 30)
    assert bytes(sink.data()) == DATA
