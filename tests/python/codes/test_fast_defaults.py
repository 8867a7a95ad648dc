# SPDX-License-Identifier: GPL-3.0-or-later
"""The default decoders try a fast rule, and give the words that it fails to the exact one."""

import numpy as np
import pytest
from coded_words import noisy_llrs, random_bits
from gnuradio import iterlink

LDPC, TURBO = ("ldpc", "min-sum", "sum-product"), ("bcjr", "max-log", "exact")
# Each with an Es/N0 in dB near its cliff.
CODES = {
    "ldpc:600,300": (LDPC, -1.5), "wifi:648,3/4": (LDPC, 1.1), "nr-ldpc:1500,300": (LDPC, -6.9),
    "dvb-s2:16200,1/4": (LDPC, -6.85), "turbo:lte": (TURBO, -4.4),
}


def words(text, frames=150):
    code = iterlink.code(text)
    data = random_bits((frames, code.data_bits))
    return data, np.float32(noisy_llrs(code.encode(data), CODES[text][1]))


@pytest.mark.parametrize("text", CODES)
def test_the_default_loses_only_words_that_the_exact_decoder_loses(text):
    (name, fast, exact), _ = CODES[text]
    data, llrs = words(text)
    default, quick, best = (iterlink.code(text, **{name: rule}).decoder().decode(llrs)
                            for rule in ("auto", fast, exact))
    lost, lost_quickly, lost_anyway = (((each > 0) != data).any(1)
                                       for each in (default, quick, best))
    assert 3 < lost.sum() < 100 and np.any(lost_quickly & ~lost)
    assert not np.any(lost & ~lost_anyway)
    assert np.array_equal(default[lost], best[lost])


@pytest.mark.parametrize("text", CODES)
def test_a_word_that_has_failed_goes_on_as_in_the_exact_decoder(text):
    (name, _, exact), _ = CODES[text]
    llrs = words(text, 1)[1][0]
    default, best = (iterlink.code(text, code_iterations=2, **{name: rule}).decoder()
                     for rule in ("auto", exact))
    for scale in (0.5, 0.7, 0.9):
        assert np.array_equal(*(each.update(None, scale * llrs)[1] for each in (default, best)))


@pytest.mark.parametrize("text", ["nr-ldpc:1500,300", "wifi:1944,1/2"])
@pytest.mark.parametrize("scale", [0.01, 100])
def test_llrs_too_weak_or_too_strong_for_bytes_are_no_worse_off(text, scale):
    code, exact = iterlink.code(text), iterlink.code(text, ldpc="sum-product")
    data = random_bits((20, code.data_bits))
    llrs = scale * noisy_llrs(code.encode(data), 3)
    ours, best = (((each.decoder().decode(llrs) > 0) == data).all(1) for each in (code, exact))
    assert np.all(ours >= best)


def test_min_sum_has_no_floor_at_a_low_rate():
    link = iterlink.link("bicm", code="dvb-s2:64800,1/4", ldpc="min-sum", code_iterations=30)
    low, high = iterlink.sweep(link, ebn0=[0, 2], frames=16).points
    assert (low["frame_errors"], high["bit_errors"]) == (16, 0)


def test_a_turbo_decoder_that_is_asked_for_floats_makes_no_try_in_16_bits():
    llrs = words("turbo:lte", 10)[1]
    default, floats, exact = (iterlink.code("turbo:lte", **options).decoder().decode(llrs)
                              for options in ({}, {"precision": "float"}, {"bcjr": "exact"}))
    assert np.array_equal(floats, exact) and not np.array_equal(default, exact)
