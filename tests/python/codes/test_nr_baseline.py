# SPDX-License-Identifier: GPL-3.0-or-later
"""5G's points and interleaver, and the sizes of its code that can be decoded."""

import itertools
import re

import numpy as np
import pytest
from coded_words import decodes, random_bits
from gnuradio import iterlink

BITS = {"bpsk": 1, "qpsk": 2, "16qam": 4, "64qam": 6, "256qam": 8}


def point_of_38_211(bits):
    """Clause 5.1, before the power is normalised."""
    signs = [1 - 2 * bit for bit in bits]

    def level(own):
        return own[0] * (2 ** (len(own) - 1) - level(own[1:])) if own else 0

    return level(signs[::2]) + 1j * level(signs[1::2] or signs)


@pytest.mark.parametrize("modulation", BITS)
def test_the_points_are_the_standards(modulation):
    assert point_of_38_211([0, 1, 1, 0, 1, 1]) == 7 - 1j
    labels = np.array(list(itertools.product((0, 1), repeat=BITS[modulation])), np.uint8)
    points = np.array([point_of_38_211(label.tolist()) for label in labels])
    ours = iterlink.constellation.named(modulation, "3gpp").map(labels.ravel())
    assert np.allclose(ours, points / np.sqrt(np.mean(abs(points) ** 2)), atol=1e-6)


def link_of(kind, modulation, **more):
    values = {"code": "nr-ldpc:4800,2400", "labelling": "3gpp", "interleaver": "3gpp"}
    return kind("bicm", modulation=modulation, **values | more)


def test_the_interleaver_writes_each_word_by_rows():
    data, plain = random_bits(4800), iterlink.nr_ldpc_code(4800, 2400)
    words = plain.encode(data.reshape(2, -1))
    code = link_of(iterlink.transfer_link, "64qam", codewords=2).code
    assert np.array_equal(code.encode(data), words.reshape(2, 6, -1).transpose(0, 2, 1).ravel())
    code = link_of(iterlink.transfer_link, "64qam", codewords=2, interleaver="none").code
    assert np.array_equal(code.encode(data), words.ravel())
    with pytest.raises(ValueError, match="interleaver=3gpp needs code=nr-ldpc:... or nr-tb:..."):
        iterlink.link("bicm", interleaver="3gpp")


@pytest.mark.parametrize("modulation, ebn0", [("16qam", 3.04), ("64qam", 5.47), ("256qam", 8.22)])
def test_a_tenth_of_the_frames_fail_at_the_baselines_level(modulation, ebn0):
    link = link_of(iterlink.link, modulation)
    below, above = iterlink.sweep(link, ebn0=[ebn0 - 0.1, ebn0 + 0.1], frames=1000).points
    assert below["fer_low"] > 0.1 > above["fer_high"]


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.parametrize("modulation", ["bpsk", "64qam"])
def test_a_plain_receiver_decodes_them_on_the_air(tmp_path, waveform, modulation):
    data = np.packbits(random_bits(40_000)).tobytes()
    (tmp_path / "sent").write_bytes(data)
    link = link_of(iterlink.air_link, modulation, waveform=waveform)
    iterlink.send_file(tmp_path / "sent", link, to=tmp_path / "bursts", rounds=1)
    assert iterlink.receive_file(tmp_path / "copy", recording=tmp_path / "bursts").whole
    assert (tmp_path / "copy").read_bytes() == data


def decodes_cleanly(code):
    data = random_bits(code.data_bits, code.coded_bits)
    return decodes(code, data, 20.0 * code.encode(data) - 10)


MAKERS = {"nr-ldpc": iterlink.nr_ldpc_code, "nr-tb": iterlink.nr_transport_block}


@pytest.mark.parametrize(
    "family, coded, data",
    [("nr-tb", 216, 192), ("nr-tb", 288, 272), ("nr-tb", 312, 288), ("nr-ldpc", 110, 104),
     ("nr-ldpc", 194, 184)],
)
def test_a_size_that_cannot_decode_names_the_nearest_that_can(family, coded, data):
    with pytest.raises(ValueError, match="the nearest that works has") as refusal:
        iterlink.link("bicm", code=f"{family}:{coded},{data}")
    nearest = int(re.findall(r"\d+", str(refusal.value))[-1])
    assert coded < nearest < coded + 30 and decodes_cleanly(MAKERS[family](nearest, data))


@pytest.mark.parametrize("family", MAKERS)
def test_every_accepted_size_decodes_without_noise(family):
    random, accepted = np.random.default_rng(1), 0
    for _ in range(1500):
        data = int(np.exp(random.uniform(0, np.log(8448))))
        rate = random.choice([0.95, 0.05, random.uniform(0.8, 0.95), random.uniform(0.05, 0.95)])
        try:
            code = MAKERS[family](int(np.ceil(data / rate)), data)
        except ValueError:
            continue
        accepted += 1
        assert decodes_cleanly(code), (code.coded_bits, data)
    assert 900 < accepted < 1500
