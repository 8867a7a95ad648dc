# SPDX-License-Identifier: GPL-3.0-or-later
"""The 5G NR encoders against Sionna's and MATLAB's vectors, and against the base graphs."""

import hashlib
import math
import re

import numpy as np
import pytest
from coded_words import CRC16, CRC24A, CRC24B, crc_of, decodes, noisy_llrs, outside_data
from coded_words import random_bits
from gnuradio import iterlink
from hypothesis import given, settings
from hypothesis import strategies as st

LIFTINGS = sorted(a << j for a in (2, 3, 5, 7, 9, 11, 13, 15) for j in range(8) if a << j <= 384)


def test_every_row_of_sionnas_generators_is_matched():
    paths = sorted(outside_data("nr_ldpc").glob("k*_G.npy"))
    assert len(paths) == 12
    for path in paths:
        k, n = map(int, re.findall(r"\d+", path.stem))
        generator, code = np.zeros((k, n), np.uint8), iterlink.nr_ldpc_code(n, k)
        generator[tuple(np.load(path).astype(int) - 1)] = 1
        assert np.array_equal([code.encode(row) for row in np.eye(k, dtype=np.uint8)], generator)


@pytest.mark.parametrize("case", [0, 1, 3])
def test_transport_blocks_equal_matlabs(case):
    vector = np.load(outside_data(f"nr_ldpc/tb_testcase_{case}.npz"))
    data, word = vector["u_ref"][0], vector["c_ref_no_scr"][0]
    code = iterlink.nr_transport_block(
        len(word), len(data),
        bits_per_symbol=int(vector["num_bits_per_symbol"]), layers=int(vector["num_layers"]),
    )
    assert np.array_equal(code.encode(data), word)
    assert decodes(code, data, noisy_llrs(word, 0))


@pytest.mark.parametrize("graph", [1, 2])
def test_the_base_graphs_are_the_published_tables(graph):
    lines = outside_data(f"nr_ldpc/5G_bg{graph}.csv").read_text().splitlines()[2:]
    for lifting in LIFTINGS:
        ours, row = np.array(iterlink.nr_base_graph(graph, lifting).shifts), None
        expected = np.full_like(ours, -1)
        for fields in (line.split(";") for line in lines):
            row = int(fields[0] or row)
            odd_part = lifting // (lifting & -lifting)
            expected[row, int(fields[1])] = int(fields[2 + odd_part // 2]) % lifting
        assert np.array_equal(ours, expected)


def syndrome(graph, lifting, word):
    columns = word.reshape(-1, lifting)
    return [
        sum(np.roll(bits, -shift) for bits, shift in zip(columns, row) if shift >= 0) % 2
        for row in iterlink.nr_base_graph(graph, lifting).shifts
    ]


def test_a_word_of_each_lifting_size_satisfies_its_base_graph_and_decodes():
    assert iterlink.nr_lifting_sizes() == LIFTINGS
    words = hashlib.sha256()
    for graph, data_columns, sent_columns in ((1, 22, 66), (2, 10, 50)):
        for lifting in LIFTINGS:
            # The longest block of this lifting size; short ones use fewer columns.
            used = 22 if graph == 1 else 6 if lifting <= 32 else 8 if lifting <= 64 else 10
            bits = 640 if (graph, lifting) == (2, 72) else used * lifting
            fillers = data_columns * lifting - bits
            code = iterlink.nr_ldpc_code(sent_columns * lifting - fillers, bits, base_graph=graph)
            data = (np.arange(bits) ** 2 % 7 % 2).astype(np.uint8)
            sent = code.encode(data)
            words.update(sent.tobytes())
            assert np.array_equal(sent[: bits - 2 * lifting], data[2 * lifting:])
            word = np.r_[data, np.zeros(fillers, np.uint8), sent[bits - 2 * lifting:]]
            assert not np.any(syndrome(graph, lifting, word))
            assert decodes(code, data, noisy_llrs(sent, 0, lifting))
    assert words.hexdigest()[:16] == "f0c786ba6af2cd6e"


@pytest.mark.parametrize(
    "graph, bits, lifting, starts",
    [(1, 4000, 192, [0, 17, 33, 56]), (2, 1000, 104, [0, 13, 25, 43])],
)
def test_each_redundancy_version_starts_at_its_column(graph, bits, lifting, starts):
    data, fillers = random_bits(bits), (22 if graph == 1 else 10) * lifting - bits
    padded = np.r_[data, np.zeros(fillers)]
    mother = iterlink.qc_ldpc_code(iterlink.nr_base_graph(graph, lifting))
    buffer = mother.encode(padded).astype(int)
    buffer[bits - 2 * lifting:][:fillers] = -1
    for version, start in enumerate(starts):
        selected = np.roll(buffer, -start * lifting)
        selected = np.resize(selected[selected >= 0], 6 * bits)
        code = iterlink.nr_ldpc_code(
            6 * bits, bits, redundancy_versions=version, base_graph=graph, bits_per_symbol=6
        )
        assert np.array_equal(code.encode(data), selected.reshape(6, -1).T.ravel())


def test_a_transport_block_is_its_code_blocks_with_their_crcs():
    short, long = random_bits(3824), random_bits(8976)
    one = iterlink.nr_ldpc_code(8000, 3840, base_graph=2).encode([*short, *crc_of(short, CRC16)])
    assert np.array_equal(iterlink.nr_transport_block(8000, 3824).encode(short), one)
    blocks = [
        iterlink.nr_ldpc_code(bits, 4524, bits_per_symbol=4).encode([*part, *crc_of(part, CRC24B)])
        for bits, part in zip((9000, 9004), np.split(np.r_[long, crc_of(long, CRC24A)], 2))
    ]
    both = iterlink.nr_transport_block(18004, 8976, bits_per_symbol=4).encode(long)
    assert np.array_equal(both, np.concatenate(blocks))


def test_a_transport_block_never_calls_wrong_data_valid():
    code, data = iterlink.nr_transport_block(24000, 7976), random_bits(7976)
    decoder, verdicts = code.decoder(), []
    for seed in range(20):
        llrs = noisy_llrs(code.encode(data), -5.4 + 0.06 * seed, seed)
        assert np.array_equal(decoder.decode(llrs) > 0, data) or not decoder.crc_valid
        verdicts.append(decoder.crc_valid)
    assert 4 < sum(verdicts) < 16


def test_a_code_block_stops_on_its_crc_while_a_parity_bit_is_still_wrong():
    rule = {"algorithm": iterlink.ldpc_algorithm.min_sum}
    code, data = iterlink.nr_transport_block(16000, 7976, **rule), random_bits(7976)
    llrs = 8.0 * code.encode(data) - 4
    llrs[-1] *= -8
    checked, unchecked = code.decoder(), iterlink.nr_ldpc_code(16000, 8000, **rule).decoder()
    assert np.array_equal(checked.decode(llrs) > 0, data)
    unchecked.decode(llrs)
    assert (checked.crc_valid, checked.parity_valid) == (True, False)
    assert 0 < checked.iterations_used < min(4, unchecked.iterations_used)


def test_one_wrong_code_block_fails_the_transport_block():
    """Each code block of the spliced word is valid, so only the outer CRC can tell."""
    code = iterlink.nr_transport_block(18000, 8976)
    first, second = (noisy_llrs(code.encode(random_bits(8976, seed)), 3) for seed in (1, 2))
    decoder = code.decoder()
    decoder.decode(np.r_[first[:9000], second[9000:]])
    assert (decoder.crc_valid, decoder.iterations_used < 6) == (False, True)
    decoder.decode(first)
    assert decoder.crc_valid


@settings(max_examples=60)
@given(st.integers(1, 3840), st.floats(0.05, 0.94), st.sampled_from([1, 2, 5]))
def test_an_nr_code_of_any_size_and_rate_decodes(bits, rate, words):
    coded_bits = math.ceil(bits / rate) + 8
    code = iterlink.nr_ldpc_code(coded_bits, bits, codewords=words)
    data = random_bits(words * bits)
    assert code.coded_bits == words * coded_bits
    assert decodes(code, data, noisy_llrs(code.encode(data), 10))


def test_the_codes_of_those_vectors_keep_their_words():
    """This holds the encoders where the vectors themselves are not at hand."""
    sizes = [(3554, 1487), (220, 200), (480, 256), (871, 257), (547, 364), (7525, 5478),
             (871, 562), (128, 64), (160, 64), (878, 698), (210, 75), (1024, 948)]
    codes = [iterlink.nr_ldpc_code(*size) for size in sizes] + [
        iterlink.nr_transport_block(n, k, bits_per_symbol=order, layers=layers)
        for n, k, order, layers in ((20004, 9992, 4, 1), (124800, 54296, 2, 2), (624, 112, 2, 2))
    ]
    words = np.concatenate([code.encode(random_bits(code.data_bits)) for code in codes])
    assert hashlib.sha256(words).hexdigest()[:16] == "3d2085f10c21f0b9"
