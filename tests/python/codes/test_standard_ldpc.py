# SPDX-License-Identifier: GPL-3.0-or-later
"""The LDPC codes of DVB-S2, Wi-Fi and CCSDS, against other people's encoders and vectors."""

import hashlib

import numpy as np
import pytest
from coded_words import decodes, noisy_llrs, outside_data, random_bits
from gnuradio import blocks, dtv, gr, iterlink

RATES = "1/4 1/3 2/5 1/2 3/5 2/3 3/4 4/5 5/6 8/9 9/10".split()
DVB_S2 = [(n, rate) for n in (64800, 16200) for rate in RATES if (n, rate) != (16200, "9/10")]
WIFI = [(n, rate) for n in (648, 1296, 1944) for rate in ("1/2", "2/3", "3/4", "5/6")]
AR4JA = [(k, rate) for k in (1024, 4096, 16384) for rate in ("1/2", "2/3", "4/5")]
OTHERS = [
    *(f"wifi:{n},{rate}" for n, rate in WIFI), *(f"ar4ja:{k},{rate}" for k, rate in AR4JA),
    "ccsds-c2", "ccsds-tc:128", "ccsds-tc:256", "ccsds-tc:512",
]


def through(chain, items, sink):
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_b(items), *chain, sink)
    flowgraph.run()
    return np.array(sink.data())


def gr_dtv(stage, length, rate, *more):
    size = dtv.FECFRAME_NORMAL if length == 64800 else dtv.FECFRAME_SHORT
    return stage(dtv.STANDARD_DVBS2, size, getattr(dtv, "C" + rate.replace("/", "_")), *more)


def capacity_db(rate):
    """The Es/N0 at which BPSK carries this rate."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(61)
    levels = np.arange(-10, 8, 0.05)
    means = 4 * 10 ** (levels[:, None] / 10)
    losses = np.logaddexp(0, -means - np.sqrt(2 * means) * nodes) / np.log(2)
    return np.interp(rate, 1 - np.average(losses, 1, weights), levels)


@pytest.mark.parametrize("length, rate", DVB_S2)
def test_dvb_s2_words_equal_gr_dtvs_and_decode_near_capacity(length, rate):
    code = iterlink.code(f"dvb-s2:{length},{rate}", code_iterations=50)
    data = random_bits((3, code.data_bits))
    chain = [gr_dtv(dtv.dvb_bch_bb, length, rate),
             gr_dtv(dtv.dvb_ldpc_bb, length, rate, dtv.MOD_OTHER)]
    words = through(chain, data.ravel(), blocks.vector_sink_b()).reshape(3, length)
    assert np.array_equal(code.encode(data), words)
    assert np.array_equal(code.encode(data[0]), words[0])
    decoder, limit = code.decoder(), capacity_db(code.data_bits / length)
    assert np.array_equal(decoder.decode(noisy_llrs(words, limit + 1.6)) > 0, data)
    assert decoder.crc_valid.all() and decoder.parity_valid.all()
    assert not np.array_equal(decoder.decode(noisy_llrs(words[0], limit)) > 0, data[0])
    assert not decoder.crc_valid and not decoder.parity_valid


@pytest.mark.parametrize("precision", ["8", "16", "float"])
def test_the_accumulators_last_bit_is_in_one_check_only(precision):
    code = iterlink.code("dvb-s2:16200,1/2", ldpc="min-sum", precision=precision, codewords=2)
    words = code.encode(random_bits((8, code.data_bits)))
    assert set(words[:, -1]) == {0, 1}
    decoder = code.decoder()
    decoder.decode(noisy_llrs(words, 1))
    assert decoder.parity_valid.all()


@pytest.mark.parametrize(
    "length, rate, corrected", [(16200, "1/4", 12), (64800, "2/3", 10), (64800, "9/10", 8)]
)
def test_the_bch_code_corrects_as_many_errors_as_the_standard_says(length, rate, corrected):
    code = iterlink.code(f"dvb-s2:{length},{rate}")
    data = random_bits(code.data_bits)
    outer = through([gr_dtv(dtv.dvb_bch_bb, length, rate)], data, blocks.vector_sink_b())
    places = [0, outer.size - 1, *np.random.default_rng(1).choice(outer.size, 20, False)]
    damaged = np.array([outer] * (corrected + 4))
    for errors, word in enumerate(damaged):
        word[places[:errors]] ^= 1
    # The inner code finds nothing wrong with these words.
    inner = gr_dtv(dtv.dvb_ldpc_bb, length, rate, dtv.MOD_OTHER)
    words = through([inner], damaged.ravel(), blocks.vector_sink_b()).reshape(-1, length)
    decoder = code.decoder()
    is_right = np.all((decoder.decode(8.0 * words - 4) > 0) == data, 1)
    assert list(is_right) == list(decoder.crc_valid) == [True] * (corrected + 1) + [False] * 3


def test_saturated_bytes_do_not_drift_to_another_word():
    """A word that stays undecoded for long must keep the bits that it is sure of."""
    code = iterlink.code("dvb-s2:16200,3/5", ldpc="min-sum", precision=8, code_iterations=300,
                         stop_early=False)
    data = random_bits((20, code.data_bits))
    assert np.array_equal(code.decoder().decode(noisy_llrs(code.encode(data), 0)) > 0, data)


def test_a_word_of_which_nothing_is_known_is_not_valid():
    for text in ("dvb-s2:16200,1/2", "nr-polar:128,64", "nr-polar:100,64"):
        code = iterlink.code(text)
        decoder = code.decoder()
        decoder.decode(np.zeros(code.coded_bits))
        assert decoder.crc_valid is False
        decoder.decode(np.full(code.coded_bits, -3))
        assert decoder.crc_valid is True


@pytest.mark.parametrize("length, rate", WIFI)
def test_wifi_codes_are_those_of_the_published_matrices(length, rate):
    name = f"N{length}_R{rate.replace('/', '')}"
    code = iterlink.code(f"wifi:{length},{rate}")
    published = iterlink.code(f"ldpc:{outside_data(f'wifi_ldpc/{name}.qc')}")
    data = random_bits((4, code.data_bits))
    assert np.array_equal(code.encode(data), published.encode(data))
    for word in np.load(outside_data("wifi_ldpc/words.npz")).get(name, []):
        assert np.array_equal(code.encode(word[:code.data_bits]), word)


def test_the_wifi_standards_example_encodes():
    vectors = np.load(outside_data("wifi_ldpc/words.npz"))
    data, word = (np.unpackbits(vectors[f"annex_{each}"]) for each in ("shortened", "encoded"))
    assert np.array_equal(iterlink.code("wifi:1944,3/4").encode(data[:1458]), word)


@pytest.mark.parametrize("text", [each for each in OTHERS if each.startswith(("ar", "ccsds-t"))])
def test_ccsds_words_equal_labradors(text):
    code = iterlink.code(text)
    name = f"{'TM' if text.startswith('ar') else 'TC'}{code.coded_bits}"
    parities = np.load(outside_data("ccsds/ldpc_parity.npz"))
    data = np.unpackbits(np.arange(code.data_bits // 8).astype(np.uint8))
    assert np.array_equal(code.encode(data)[:code.data_bits], data)
    if code.data_bits <= 4096:
        assert np.array_equal(np.packbits(code.encode(data)[code.data_bits:]), parities[name])


def test_the_near_earth_code_meets_its_matrix():
    matrix = iterlink.parity_matrix.read_alist(outside_data("ccsds/c2.alist"))
    data = random_bits(7136)
    word = iterlink.code("ccsds-c2").encode(data)
    assert np.array_equal(word[:7136], data) and list(word[-2:]) == [0, 0]
    whole = np.r_[np.zeros(18, int), word[:-2]]
    assert not any(whole[row].sum() % 2 for row in matrix.rows)


def test_the_near_earth_code_has_the_standards_generator():
    """The ends of the first rows of B(i, 1) and B(i, 2) in CCSDS 131.0-B, Annex C."""
    ends = (
        "759c 5d28 ab1e 0710 929a 9218 234e 5cd8 36c2 392e 6db4 7b6e b148 887c 3b1c 5400 "
        "4034 c95e 6eb2 e184 7fc2 42f0 1db8 2be4 f972 2692 b7b6 573e"
    )
    code, found, row = iterlink.code("ccsds-c2"), [], 100
    for block in range(14):
        parity = code.encode(np.arange(18, 7154) == 511 * block + row)[7136:-2].reshape(2, 511)
        found += [np.packbits(np.roll(each, -row)[-16:]).tobytes().hex() for each in parity]
    assert found == ends.split()


def test_the_words_stay_as_they_are():
    """This holds without the outside vectors too."""
    words = [code.encode(random_bits(code.data_bits)) for code in map(iterlink.code, OTHERS)]
    assert hashlib.sha256(np.concatenate(words)).hexdigest()[:16] == "bbcfafd4ea526640"


@pytest.mark.parametrize("text", OTHERS)
def test_each_code_decodes_above_capacity_and_not_below(text):
    code = iterlink.code(text, codewords=2, code_iterations=50)
    data, limit = random_bits(code.data_bits), capacity_db(code.data_bits / code.coded_bits)
    margin = 1.3 + 40 / np.sqrt(code.data_bits)
    assert decodes(code, data, noisy_llrs(code.encode(data), limit + margin))
    assert not decodes(code, data, noisy_llrs(code.encode(data), limit - 1))


@pytest.mark.parametrize("text", ["ccsds-c2", "dvb-s2:16200,5/6"])
def test_extrinsic_llrs_recover_erased_bits_of_sums_of_circulants(text):
    code = iterlink.code(text, stop_early=False)
    word = code.encode(random_bits(code.data_bits))
    erased = np.random.default_rng(2).random(word.size) < 0.04
    _, extrinsic = code.decoder().update(None, np.where(erased, 0, 20.0 * word - 10))
    assert np.array_equal(extrinsic > 0, word) and abs(extrinsic).min() > 1


@pytest.mark.parametrize(
    "name, points, rate",
    [("16apsk", 16, "3/4"), ("16apsk:2.57", 16, "9/10"), ("32apsk", 32, "3/4"),
     ("32apsk:2.53,4.30", 32, "9/10")],
)
def test_apsk_has_the_points_and_labels_of_gr_dtv(name, points, rate):
    modulator = dtv.dvbs2_modulator_bc(
        dtv.FECFRAME_NORMAL, getattr(dtv, "C" + rate.replace("/", "_")),
        getattr(dtv, f"MOD_{points}APSK"), dtv.INTERPOLATION_OFF,
    )
    wanted = through([modulator], range(points), blocks.vector_sink_c())
    bits = np.arange(points)[:, None] >> np.arange(points.bit_length() - 1)[::-1] & 1
    ours = iterlink.constellation.named(name).map(bits.ravel())
    assert np.allclose(ours, wanted / np.sqrt(np.mean(abs(wanted) ** 2)), atol=1e-6)
