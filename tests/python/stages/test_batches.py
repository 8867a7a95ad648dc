# SPDX-License-Identifier: GPL-3.0-or-later
"""Arrays with leading dimensions give what their frames give one at a time."""

import numpy as np
import pytest
from gnuradio import iterlink
from hypothesis import given, settings
from hypothesis import strategies as st

SCHEMES, MODELS = iterlink.space_time_scheme, iterlink.fading_model
MATRIX = iterlink.parity_matrix.progressive_edge_growth(240, 120)
RSC = iterlink.trellis_code(iterlink.trellis.rsc(0o35, 0o23), 96)
CODES = {
    "rsc": RSC,
    "max-log": iterlink.trellis_code(
        iterlink.trellis.convolutional([0o7, 0o5]), 98, iterlink.bcjr_algorithm.max_log
    ),
    "punctured": iterlink.punctured_code(RSC, [1, 1, 1, 0]),
    "ldpc": iterlink.ldpc_code(MATRIX),
    "min-sum": iterlink.ldpc_code(MATRIX, algorithm=iterlink.ldpc_algorithm.min_sum, codewords=2),
    "turbo": iterlink.lte_turbo_code(104),
    "nr": iterlink.nr_transport_block(400, 120),
    "ra": iterlink.repeat_accumulate_code(100, 3),
}


def bits(*shape):
    return np.random.default_rng(1).integers(0, 2, shape)


def llrs_of(coded, mean):
    return np.random.default_rng(2).normal(mean * (2.0 * coded - 1), np.sqrt(2 * mean))


def one_by_one(function, *batches):
    return np.array([function(*frames) for frames in zip(*batches)])


@pytest.mark.parametrize("name", CODES)
def test_a_code_takes_a_batch(name):
    code, data = CODES[name], bits(37, CODES[name].data_bits)
    coded = code.encode(data)
    assert np.array_equal(coded, one_by_one(code.encode, data))
    llrs = llrs_of(coded, 5)
    together, alone = code.decoder().decode(llrs), one_by_one(code.decoder().decode, llrs)
    assert np.mean((together > 0) != (alone > 0)) < 0.005
    assert np.mean((together > 0) != data) < 0.02 < np.mean((llrs > 0) != coded)
    # A frame's result does not depend on its neighbours.
    assert np.array_equal(code.decoder().decode(llrs[30:].reshape(7, 1, -1))[:, 0], together[30:])


def test_each_repeat_accumulate_frame_counts_its_own_iterations():
    code = CODES["ra"]
    llrs, decoder = llrs_of(code.encode(bits(11, 100)), 8), code.decoder()
    llrs[9] = llrs_of(bits(300), 0.3)
    decoder.decode(llrs)
    assert np.flatnonzero(decoder.passes_used > 4).tolist() == [9]
    decoder.decode(llrs[9])
    assert decoder.passes_used == decoder.iterations_used == 20


def test_a_trellis_batch_is_exact():
    llrs = llrs_of(RSC.encode(bits(9, 96)), 1)
    alone = one_by_one(RSC.decoder().decode, llrs)
    assert np.allclose(RSC.decoder().decode(llrs), alone, atol=0.02)


@pytest.mark.parametrize("name, verdict", [("ldpc", "parity_valid"), ("nr", "crc_valid")])
def test_each_frame_has_its_own_verdict(name, verdict):
    code = CODES[name]
    llrs = llrs_of(code.encode(bits(2, 10, code.data_bits)), 8)
    llrs[1, 3] = llrs_of(bits(code.coded_bits), 1)
    decoder = code.decoder()
    decoder.decode(llrs)
    assert np.argwhere(~getattr(decoder, verdict)).tolist() == [[1, 3]]
    assert decoder.iterations_used[1, 3] == 20 and decoder.iterations_used[0].max() < 5
    decoder.decode(llrs[0, 0])
    assert getattr(decoder, verdict) is True


def test_each_frame_keeps_its_own_messages():
    code = iterlink.ldpc_code(MATRIX, iterations=1, stop_early=False)
    llrs = llrs_of(code.encode(bits(3, 120)), 2)

    def twice(frames):
        decoder = code.decoder()
        first, second = (decoder.update(coded_prior=frames)[1] for _ in range(2))
        assert not np.allclose(first, second)
        return second

    assert np.array_equal(twice(llrs), one_by_one(twice, llrs))
    decoder = code.decoder()
    decoder.update(coded_prior=llrs)
    with pytest.raises(ValueError, match=r"until reset\(\)"):
        decoder.update(coded_prior=llrs[:2])


@settings(max_examples=12)
@given(
    st.sampled_from(list(SCHEMES.__members__.values())),
    st.lists(st.integers(0, 3), min_size=1, max_size=2),
)
def test_a_whole_link_takes_any_leading_dimensions(scheme, leading):
    signal = iterlink.space_time_code(iterlink.constellation.named("qpsk"), scheme)
    channel = iterlink.fading_config(MODELS.rayleigh, signal.tx_antennas, 2, hold=1000)
    code, data = iterlink.interleaved_code(RSC), bits(*leading, 96)
    sent = signal.modulate(code.encode(data))
    received, gains = channel.apply(sent, 30, seed=3)
    observations = signal.detect(received, gains, 30)
    receiver = code.receiver(signal, passes=3)
    assert np.array_equal(receiver.decode(observations) > 0, data)
    assert receiver.passes_used.shape == tuple(leading)
    for at in np.ndindex(*leading):
        assert np.array_equal(sent[at], signal.modulate(code.encode(data[at])))
        assert np.array_equal(observations[at], signal.detect(received[at], gains[at], 30))


def test_a_loop_takes_a_batch_and_cannot_resume_it():
    signal = iterlink.space_time_code(iterlink.constellation.named("16qam", "anti-gray"))
    order = iterlink.interleaver.random(200)
    sent = signal.modulate(order.interleave(RSC.encode(bits(4, 96))))
    observations = signal.detect(*iterlink.fading_config(MODELS.none).apply(sent, 9, 1), 9)
    loop = iterlink.iteration_loop(signal.demapper(200), order, RSC.decoder(), 5)
    alone = one_by_one(loop.decode, observations)
    assert np.array_equal(loop.decode(observations), alone)
    with pytest.raises(ValueError, match="call reset"):
        loop.update(coded_prior=observations)


def test_a_relay_takes_a_batch():
    signal = iterlink.superposed_signal(iterlink.constellation.named("bpsk"))
    both = bits(5, 2, 8)
    channel = iterlink.fading_config(MODELS.none, 2)
    received, gains = channel.apply(2.0 * both - 1, 30, seed=1)
    for observations in (
        signal.detect(received, gains, 30),
        signal.detect(received[:, 0], gains[:, :, 0], 30),
    ):
        assert np.array_equal(signal.demapper(8).decode(observations) > 0, both[:, 0] ^ both[:, 1])


def test_noise_is_new_unless_it_has_a_seed():
    channel, sent = iterlink.fading_config(MODELS.rayleigh), np.ones((2, 1, 50))
    first, second, seeded, again = (
        channel.apply(sent, 5, *seed)[0] for seed in [(), (), [7], [7]]
    )
    assert np.array_equal(seeded, again) and np.array_equal(
        seeded[0], channel.apply(sent[0], 5, 7)[0]
    )
    assert not np.any(first == second) and not np.any(seeded[0] == seeded[1])


@pytest.mark.parametrize(
    "values", [np.arange(6) * (1 + 2j), np.arange(6) + 2**40, np.arange(6.0)]
)
def test_an_interleaver_keeps_any_values(values):
    order, rows = iterlink.interleaver([2, 0, 1]), values.reshape(2, 3)
    assert np.array_equal(order.interleave(rows), rows[:, [2, 0, 1]])
    assert np.array_equal(order.deinterleave(order.interleave(rows)), rows)


def test_soft_combining_and_source_codes_take_a_batch():
    code = CODES["turbo"]
    llrs = llrs_of(bits(3, code.coded_bits), 1)
    assert np.allclose(code.combine(llrs, code.combine(llrs)), 2 * one_by_one(code.combine, llrs))
    source = iterlink.variable_length_code(["0", "10", "11"], [0.5, 0.25, 0.25])
    words = source.encode(np.array([[0, 0], [2, 1]]))
    assert [word.tolist() for word in words] == [[0, 0], [1, 1, 1, 0]]
    found = source.estimate([8.0 * word - 4 for word in words])
    assert [symbols.tolist() for symbols in found] == [[0, 0], [2, 1]]


@pytest.mark.parametrize("wrong", [-1, 2, 256, 0.5, np.nan])
def test_what_is_no_bit_is_refused(wrong):
    signal = iterlink.space_time_code(iterlink.constellation.named("qpsk"))
    for call in (
        RSC.encode,
        iterlink.interleaved_code(RSC).encode,
        signal.modulate,
        signal.points.map,
    ):
        with pytest.raises(ValueError, match="only zeros and ones"):
            call([wrong] + [1] * 95)


def test_complex_llrs_and_unequal_batches_are_refused():
    with pytest.raises(ValueError, match="real numbers"):
        RSC.decoder().decode(np.ones(100, complex))
    with pytest.raises(ValueError, match="leading dimensions"):
        RSC.decoder().decode(np.ones((2, 200)), np.ones((3, 96)))
    with pytest.raises(ValueError, match=r"96 values in its last dimension.*\[96, 4\]"):
        RSC.encode(bits(96, 4))
