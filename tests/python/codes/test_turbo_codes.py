# SPDX-License-Identifier: GPL-3.0-or-later
"""The turbo encoders against the standards' vectors, and against plain shift registers."""

import hashlib
import math

import numpy as np
import pytest
from coded_words import CRC24B, crc_of, decodes, noisy_llrs, outside_data, random_bits
from gnuradio import iterlink
from hypothesis import given, settings
from hypothesis import strategies as st
from split_mix import draws

MAX_LOG = iterlink.bcjr_algorithm.max_log


def shift_register(bits, feedback, *forward):
    """The input and each parity stream, with the tail. Taps are strings, from D^0 up."""
    register, streams = [0] * (len(feedback) - 1), []

    def tapped(taps, cells):
        return sum(cell for tap, cell in zip(taps, cells) if tap == "1") % 2

    for bit in [*map(int, bits), *[None] * len(register)]:
        fed_back = tapped(feedback[1:], register)
        bit = fed_back if bit is None else bit
        register.insert(0, bit ^ fed_back)
        streams.append([bit, *(tapped(taps, register) for taps in forward)])
        register.pop()
    return np.array(streams)


def unpunctured(data, order, feedback="1011", forward="1101"):
    first, second = (shift_register(bits, feedback, forward) for bits in (data, data[order]))
    steps = np.column_stack([first, second[:, 1]])[: len(data)]
    return np.concatenate([steps, first[len(data):], second[len(data):]], axis=None)


def lte_order(code):
    """A quadratic polynomial follows from two values. Those show in the second parity."""
    size = code.data_bits
    planes = [code.encode((np.arange(size) >> bit & 1).astype(np.uint8)) for bit in range(13)]
    indices = np.zeros(3, int)
    for bit, word in enumerate(planes):
        # The impulse response of (1 + D + D^3) / (1 + D^2 + D^3) starts with 1, 1, 1.
        first, second, third = word[2:9:3]
        indices += np.array([first, first ^ second, second ^ third], int) << bit
    steps = np.arange(size)
    second_difference = indices[2] - 2 * indices[1]
    return (indices[1] * steps + second_difference * (steps * (steps - 1) // 2)) % size


@pytest.mark.parametrize("size", [40, 112, 168, 432])
def test_lte_words_equal_sionnas(size):
    messages, words = (np.load(outside_data(f"lte_turbo/ref_k{size}_{x}.npy")) for x in "ux")
    assert np.array_equal([iterlink.lte_turbo_code(size).encode(each) for each in messages], words)


def test_an_lte_word_equals_matlabs():
    data, streams = (
        np.fromstring(outside_data(f"lte_turbo/test_decodeTurbo.{name}").read_text(), int, sep=",")
        for name in ("outfile.ground", "infile")
    )
    word = iterlink.lte_turbo_code(5504).encode(data)
    assert np.array_equal(word.reshape(-1, 3).T.ravel(), streams)


def test_the_lte_interleavers_are_those_of_the_published_table():
    table = np.loadtxt(outside_data("lte_turbo/turbo_coeffs.csv"), int, delimiter=",", skiprows=1)
    assert iterlink.lte_turbo_sizes() == list(table[:, 1])
    for _, size, linear, quadratic in table:
        steps = np.arange(size)
        expected = (linear * steps + quadratic * steps**2) % size
        assert np.array_equal(lte_order(iterlink.lte_turbo_code(size)), expected)


def test_all_188_lte_sizes_encode_by_a_quadratic_permutation_and_decode():
    sizes = [*range(40, 512, 8), *range(512, 1024, 16), *range(1024, 2048, 32)]
    assert iterlink.lte_turbo_sizes() == [*sizes, *range(2048, 6145, 64)]
    orders = hashlib.sha256()
    for size in iterlink.lte_turbo_sizes():
        code, data = iterlink.lte_turbo_code(size, algorithm=MAX_LOG), random_bits(size, size)
        order = lte_order(code)
        orders.update(order.astype("<u2").tobytes())
        assert sorted(order) == list(range(size))
        assert np.array_equal(code.encode(data), unpunctured(data, order))
        assert decodes(code, data, noisy_llrs(code.encode(data), -1, size))
    assert orders.hexdigest()[:16] == "92030cb728dacb39"


def lte_rate_matching(word, bits, version):
    """TS 36.212, 5.1.4.1, as the matrices that it describes."""
    columns = [int(f"{column:05b}"[::-1], 2) for column in range(32)]
    rows = math.ceil(len(word) / 96)
    streams = [np.r_[[-1] * (32 * rows - len(d)), d] for d in word.astype(int).reshape(-1, 3).T]
    streams[2] = np.roll(streams[2], -1)
    v0, v1, v2 = (each.reshape(rows, 32)[:, columns].T.ravel() for each in streams)
    buffer = np.r_[v0, np.column_stack([v1, v2]).ravel()]
    buffer = np.roll(buffer, -rows * (2 * math.ceil(len(buffer) / (8 * rows)) * version + 2))
    return np.resize(buffer[buffer >= 0], bits)


@settings(max_examples=40)
@given(st.sampled_from(iterlink.lte_turbo_sizes()), st.floats(0.1, 0.93), st.integers(0, 3))
def test_lte_rate_matching_reads_the_circular_buffer(size, rate, version):
    data, bits = random_bits(size), math.ceil(size / rate) + 1
    sent = iterlink.lte_turbo_code(size, bits, redundancy_versions=version).encode(data)
    word = iterlink.lte_turbo_code(size).encode(data)
    assert np.array_equal(sent, lte_rate_matching(word, bits, version))


def test_an_lte_block_ends_in_its_crc_and_stops_on_it():
    checked, plain = iterlink.lte_turbo_code(1024, crc=True), iterlink.lte_turbo_code(1024)
    data = random_bits(1000)
    word = checked.encode(data)
    assert np.array_equal(word, plain.encode([*data, *crc_of(data, CRC24B)]))
    with_crc, without = checked.decoder(), plain.decoder()
    assert np.array_equal(with_crc.decode(noisy_llrs(word, -3.3)) > 0, data)
    without.decode(noisy_llrs(word, -3.3))
    assert (with_crc.crc_valid, without.crc_valid) == (True, None)
    assert 1 < with_crc.iterations_used < without.iterations_used < 8
    for hopeless in (noisy_llrs(word, -7), np.zeros(len(word))):
        with_crc.decode(hopeless)
        assert (with_crc.crc_valid, with_crc.iterations_used) == (False, 20)


def ccsds_order(size):
    """CCSDS 131.0-B, with its own names and counted from 1."""
    k1, k2, primes = 8, size // 8, [None, 31, 37, 43, 47, 53, 59, 61, 67]
    for s in range(1, size + 1):
        m, i = (s - 1) % 2, (s - 1) // (2 * k2)
        j, t = (s - 1) // 2 - i * k2, (19 * i + 1) % (k1 // 2)
        c = (primes[t % 8 + 1] * j + 21 * m) % k2
        yield 2 * (t + c * k1 // 2 + 1) - m


@pytest.mark.parametrize("size, inverse_rate", [(1784, 2), (3568, 3), (7136, 4), (8920, 6)])
def test_ccsds_words_follow_the_standards_diagram(size, inverse_rate):
    data, taps = random_bits(size), ("10011", "11011", "10101", "11111")
    a = shift_register(data, *taps).T
    b = shift_register(data[np.array([*ccsds_order(size)]) - 1], *taps).T
    outputs = {
        2: [a[0], np.where(np.arange(size + 4) % 2, b[1], a[1])],
        3: [a[0], a[1], b[1]],
        4: [a[0], a[2], a[3], b[1]],
        6: [*a, b[1], b[3]],
    }[inverse_rate]
    code = iterlink.ccsds_turbo_code(size, inverse_rate)
    word = code.encode(data)
    assert np.array_equal(word, np.transpose(outputs).ravel())
    for ebn0, expected in ((1.6, True), (-1, False)):
        llrs = noisy_llrs(word, ebn0 - 10 * math.log10(inverse_rate))
        assert decodes(code, data, llrs) == expected


def test_ccsds_words_equal_the_published_ones():
    words = np.load(outside_data("ccsds/turbo_words.npz"))
    assert len(words) == 16
    for name, word in words.items():
        size, inverse_rate = int(name[1:5]), int(name[-1])
        code = iterlink.ccsds_turbo_code(size, inverse_rate)
        assert np.array_equal(code.encode(np.arange(size) % 2), word)


def spread_order(size):
    """As docs/formats.md tells it."""
    random, order, spread = draws(0), list(range(size)), min(32, math.isqrt(size // 2) or 1)
    for count in range(size, 1, -1):
        other = next(random) * count >> 64
        order[count - 1], order[other] = order[other], order[count - 1]

    def is_spread(step):
        near = order[max(0, step - spread + 1): step + spread]
        return sum(abs(bit - order[step]) < spread for bit in near) <= 1

    for step in range(size):
        for _ in range(0 if is_spread(step) else 1000):
            other = next(random) * size >> 64
            order[step], order[other] = order[other], order[step]
            if is_spread(step) and is_spread(other):
                break
            order[step], order[other] = order[other], order[step]
    assert sum(map(is_spread, range(size))) >= 0.9 * size
    return order


@pytest.mark.parametrize("size", [1, 2, 50, 1001, 2500])
def test_the_spread_interleaver_is_the_documented_one(size):
    data = random_bits(size)
    word = iterlink.turbo_code(0o23, 0o33, size).encode(data)
    assert np.array_equal(word, unpunctured(data, spread_order(size), "10011", "11011"))


@settings(max_examples=60)
@given(st.integers(1, 300), st.sampled_from([(7, 5), (0o13, 0o15), (19, 27)]), st.integers(1, 5))
def test_a_turbo_code_of_any_length_decodes(size, taps, words):
    code = iterlink.turbo_code(*taps, size, 2 * size + 20, codewords=words)
    data = random_bits(words * size)
    assert code.coded_bits == words * (2 * size + 20)
    assert decodes(code, data, noisy_llrs(code.encode(data), 6))
