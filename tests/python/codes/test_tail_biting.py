# SPDX-License-Identifier: GPL-3.0-or-later
"""Tail-biting codes, against circular convolution and a search of all words."""

import numpy as np
import pytest
from coded_words import noisy_llrs, random_bits
from gnuradio import iterlink
from hypothesis import given
from hypothesis import strategies as st


@given(st.sampled_from(["133,171,165", "7,5", "561,753"]), st.integers(9, 300))
def test_a_word_is_the_circular_convolution_of_its_data(generators, bits):
    """As in 3GPP TS 36.212, 5.1.3.1, with the streams of one step side by side."""
    data = random_bits((3, bits))
    streams = [
        sum(int(tap) * np.roll(data, delay, 1) for delay, tap in enumerate(f"{int(each, 8):b}"))
        for each in generators.split(",")
    ]
    code = iterlink.code(f"tail-biting:{generators}", bits=bits)
    assert np.array_equal(code.encode(data), np.stack(streams, 2).reshape(3, -1) % 2)
    assert np.array_equal(code.encode(data[0]), code.encode(data)[0])


@pytest.mark.parametrize("bcjr", ["exact", "max-log"])
def test_it_loses_few_more_frames_than_the_likeliest_word(bcjr):
    """Going round the circle lets in paths that do not close, most of all in so short a frame."""
    code = iterlink.code("tail-biting:15,17", bits=14, bcjr=bcjr)
    everything = np.arange(1 << 14)[:, None] >> np.arange(14) & 1
    data = random_bits((3000, 14))
    llrs = np.float32(noisy_llrs(code.encode(data), -1))
    likeliest = everything[np.argmax(llrs @ np.float32(code.encode(everything)).T, 1)]
    best, ours = (np.any(each != data, 1).sum()
                  for each in (likeliest, code.decoder().decode(llrs) > 0))
    assert 100 < best < 300 and 0.95 * best < ours < 1.3 * best


def test_the_ends_of_a_frame_are_as_safe_as_its_middle():
    code = iterlink.code("tail-biting:133,171,165", bits=40)
    data = random_bits((20000, 40))
    wrong = ((code.decoder().decode(noisy_llrs(code.encode(data), -4)) > 0) != data).mean(0)
    assert 0.02 < wrong.min() < wrong.max() < 1.3 * wrong.min()


def test_its_extrinsic_llrs_fill_in_a_gap_across_the_ends():
    code = iterlink.code("tail-biting:133,171", bits=100, puncture="2/3")
    word = code.encode(random_bits(100))
    llrs = 10.0 * word - 5
    llrs[:3] = llrs[-3:] = 0
    assert np.array_equal(code.decoder().update(None, llrs)[1] > 0, word)
