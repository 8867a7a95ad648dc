# SPDX-License-Identifier: GPL-3.0-or-later
"""NR's polar code, against Sionna's vectors and the textbook algorithms in plain Python."""

import functools
import hashlib
import math

import numpy as np
import pytest
from coded_words import crc_of, noisy_llrs, outside_data, random_bits
from gnuradio import iterlink
from hypothesis import given
from hypothesis import strategies as st

SUB_BLOCKS = [0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19,
              12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26, 28, 27, 29, 30, 31]
CRC11, CRC6 = (11, 10, 9, 5, 0), (6, 5, 0)
# Punctured, shortened and repeated; with parity checks; and in two segments.
SIZES = [(128, 64), (100, 30), (100, 64), (140, 40), (36, 12), (60, 19), (400, 15), (300, 100),
         (1087, 360), (1088, 360), (2001, 1013), (1728, 1706), (8192, 100)]


def transform(bits):
    if len(bits) == 1:
        return bits
    left, right = map(transform, np.split(bits, 2))
    return np.r_[left ^ right, right]


@functools.cache
def construction(e, k):
    """TS 38.212, 5.3.1 and 5.4.1, in its own letters. It gives N, Q_I, Q_PC and what is sent."""
    log_e = math.ceil(math.log2(e))
    n1 = log_e - 1 if e <= 9 / 8 * 2 ** (log_e - 1) and k / e < 9 / 16 else log_e
    n = 2 ** max(5, min(n1, math.ceil(math.log2(8 * k)), 10))
    j = [SUB_BLOCKS[32 * i // n] * n // 32 + i % (n // 32) for i in range(n)]
    frozen, selected = [], [j[i % n] for i in range(e)]
    if e < n and k / e <= 7 / 16:
        first = 3 * n / 4 - e / 2 if e >= 3 * n / 4 else 9 * n / 16 - e / 4
        frozen, selected = [*j[:n - e], *range(math.ceil(first))], j[n - e:]
    elif e < n:
        frozen = j[e:]
    sequence = np.loadtxt(outside_data("nr_polar/polar_5G.csv"), int, delimiter=";")[:, 1]
    n_pc = 3 if k <= 25 else 0
    n_wm = int(n_pc and e - k + 3 > 192)
    q = [int(i) for i in sequence if i < n and i not in set(frozen)][-k - n_pc:]
    q_pc = q[:n_pc - n_wm] + sorted(q[n_pc:][::-1], key=int.bit_count)[:n_wm]
    t = math.ceil((math.sqrt(8 * e + 1) - 1) / 2)
    rest = iter(selected)
    v = [[next(rest, None) for _ in range(t - row)] for row in range(t)]
    sent = [v[row][column] for column in range(t) for row in range(t - column)]
    return n, sorted(q), q_pc, [each for each in sent if each is not None]


def encoded(data, length):
    parts = 2 if len(data) >= 1013 or (len(data) >= 360 and length >= 1088) else 1
    word = []
    for part in np.split(np.r_[np.zeros(len(data) % parts, int), data], parts):
        c = [*part, *crc_of(part, CRC11 if len(data) >= 20 else CRC6)]
        n, q, q_pc, sent = construction(length // parts, len(c))
        u, y = np.zeros(n, int), [0] * 5
        for i in range(n):
            y = y[1:] + y[:1]
            if i in q_pc:
                u[i] = y[0]
            elif i in q:
                u[i] = c.pop(0)
                y[0] ^= u[i]
        word += list(transform(u)[sent])
    return word + [0] * (length % parts)


@functools.cache
def signs_of(bits):
    return 1 - 2 * transform(np.array(bits))


def min_sum(a, b):
    return np.sign(a * b) * np.minimum(abs(a), abs(b))


def box_plus(a, b):
    return np.logaddexp(0, a + b) - np.logaddexp(a, b)


def list_decoded(llrs, free, size, rule=min_sum):
    """Tal and Vardy's paths, the likeliest first. These LLRs are positive for 0."""
    def llr_of_next(values, decided):
        if len(values) == 1:
            return values[0]
        (a, b), half = np.split(values, 2), len(values) // 2
        if len(decided) < half:
            return llr_of_next(rule(a, b), decided)
        signs = signs_of(tuple(decided[:half]))
        return llr_of_next(b + signs * a, decided[half:])

    paths = [(0, [])]
    for place in range(len(llrs)):
        longer = []
        for metric, bits in paths:
            llr = llr_of_next(llrs, bits)
            longer += [(metric + abs(llr) * (bit != (llr < 0)), [*bits, bit])
                       for bit in range(2 if place in free else 1)]
        paths = sorted(longer)[:size]
    return [np.array(bits)[free] for _, bits in paths]


def test_words_equal_sionnas():
    vectors = np.load(outside_data("nr_polar/encoder_vectors.npz"))
    names = [name for name in vectors if name.endswith("_u")]
    assert len(names) == 5
    for name in names:
        data, words = vectors[name], vectors[name[:-1] + "c"]
        code = iterlink.code(f"nr-polar:{words.shape[1]},{data.shape[1]}")
        assert np.array_equal(code.encode(data), words)


def test_the_reference_decoder_decides_as_the_published_one():
    vectors = np.load(outside_data("nr_polar/sc_decoder_vectors.npz"))
    for name in ("P_128_37", "P_128_110", "P_256_128"):
        free = list(np.flatnonzero(vectors[f"{name}_Avec"]))
        for llrs, decided in zip(vectors[f"{name}_Lch"], vectors[f"{name}_uhat"]):
            assert np.array_equal(list_decoded(llrs, free, 1, box_plus)[0], decided)


@pytest.mark.parametrize("length, bits", SIZES)
def test_words_follow_the_standards_text(length, bits):
    data = random_bits((2, bits))
    words = iterlink.code(f"nr-polar:{length},{bits}").encode(data)
    assert words.tolist() == [encoded(each, length) for each in data]


def test_the_words_stay_as_they_are():
    """This holds without the outside vectors too."""
    words = [iterlink.code(f"nr-polar:{n},{k}").encode(random_bits(k)) for n, k in SIZES]
    assert hashlib.sha256(np.concatenate(words)).hexdigest()[:16] == "fc697478e02d7e4d"


@pytest.mark.parametrize("size", [1, 3, 8, 12, 32])
def test_decisions_equal_those_of_a_plain_list_decoder(size):
    code = iterlink.code("nr-polar:64,24", list=size)
    n, free, _, sent = construction(64, 35)
    llrs = np.float32(noisy_llrs(code.encode(random_bits((16, 24))), -3.2))
    decoder = code.decoder()
    decided = decoder.decode(llrs) > 0
    assert 0 < decoder.crc_valid.sum() < 16
    for received, ours, is_valid in zip(llrs, decided, decoder.crc_valid):
        in_order = np.zeros(n)
        in_order[sent] = -received
        for paths in sorted({1, min(8, size), size}):
            found = list_decoded(in_order, free, paths)
            valid = [each for each in found if crc_of(each[:24], CRC11) == list(each[24:])]
            if valid:
                break
        assert np.array_equal(ours, (valid or found)[0][:24]) and is_valid == bool(valid)


@given(st.integers(12, 1706), st.integers(0, 3000), st.integers(1, 32))
def test_every_size_decodes_a_word_without_noise(bits, more, size):
    code = iterlink.code(f"nr-polar:{bits + 23 + more},{bits}", list=size)
    data, decoder = random_bits((3, bits)), code.decoder()
    assert np.array_equal(decoder.decode(4.0 * code.encode(data) - 2) > 0, data)
    assert decoder.crc_valid.all()


def test_a_longer_list_loses_fewer_frames():
    def lost(size):
        link = iterlink.link("bicm", code="nr-polar:128,64", list=size)
        return iterlink.sweep(link, ebn0=2, frames=4000).points[0]["fer"]

    assert 0.45 < lost(1) < 0.6 and 0.085 < lost(8) < 0.125 and 0.03 < lost(32) < 0.065


def test_a_receiver_that_is_set_to_iterate_still_reads_polar_bursts():
    link = iterlink.air_link("bicm", code="nr-polar:512,256")
    (burst,) = iterlink.decode_bursts(iterlink.encode_bursts(link, [b"polar"]), {"passes": 4})
    assert burst.pdus == [b"polar"]
