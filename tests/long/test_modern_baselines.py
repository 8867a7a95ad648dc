# SPDX-License-Identifier: GPL-3.0-or-later
"""Turbo and NR codes at each paper's spectral efficiency and frame, for docs/error-rates.md."""

import math

import measuring
import numpy as np
import pytest
from gnuradio import iterlink
from measuring import crossing


def level_of(link, rate, target, frames, start, step, bits_per_slot=None):
    """The Eb/N0 at which the link meets the target, for so many bits a slot."""
    offset = 10 * math.log10(bits_per_slot or link.bits_per_slot)

    def rate_at(ebn0):
        return iterlink.sweep(link, snr=ebn0 + offset, frames=frames, errors=300).points[0][rate]

    level = crossing(rate_at, target, start, step)
    print(f"Eb/N0 {level}")
    return level


@pytest.mark.parametrize(
    "code, works, fails", [("nr-ldpc:16896,8448", 5.3, 5.0), ("turbo:7,5,1/2", 4.7, 4.4)]
)
def test_lt_dstbc(code, works, fails):
    settings = {"preset": "best", "code": code, "code_iterations": 3, "passes": 20}
    assert measuring.point("lt-dstbc", 40, works, **settings)["frame_errors"] <= 2
    assert measuring.point("lt-dstbc", 6, fails, **settings)["frame_errors"] >= 4


@pytest.mark.parametrize(
    "code, expected", [("nr-ldpc:1024,506", 11.27), ("turbo:13,15,506/1024", 10.9)]
)
def test_qostbc(code, expected):
    link = iterlink.link("qostbc", preset="best", code=code)
    assert link.bits_per_slot == iterlink.link("qostbc").bits_per_slot
    assert level_of(link, "fer", 1e-2, 100000, 10.5, 0.5) == pytest.approx(expected, abs=0.2)


def one_word(family, coded_bits, data_bits):
    if family == "nr-ldpc":
        return {"code": f"nr-ldpc:{coded_bits},{data_bits}"}
    return {"code": f"{family},{data_bits}/{coded_bits}", "bits": data_bits}


@pytest.mark.parametrize("family, expected", [("nr-ldpc", 2.91), ("turbo:23,33", 2.87)])
def test_sp_mlc(family, expected):
    link = iterlink.link(
        "bicm", modulation="sp16", space_time="alamouti", channel="clarke", doppler=0.1,
        code_iterations=50, **one_word(family, 2560, 1270),
    )
    assert link.bits_per_slot == iterlink.link("sp-mlc").bits_per_slot
    assert level_of(link, "ber", 2e-5, 50000, 2.4, 0.2) == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize(
    "modulation, family, start, expected",
    [
        ("qpsk", "nr-ldpc", 1, 1.18),
        ("qpsk", "turbo:23,33", 1, 1.30),
        ("16qam", "nr-ldpc", 4.4, 4.80),
        ("16qam", "turbo:23,33", 4.4, 4.88),
    ],
)
def test_vlc_cm(modulation, family, start, expected):
    """Separate coding: a Huffman code's bits, for as many source symbols in a frame."""
    entropy_per_slot = iterlink.link("vlc-cm", modulation=modulation).bits_per_slot
    source = iterlink.variable_length_code.huffman([0.33, 0.30, 0.18, 0.10, 0.09])
    data_bits = math.ceil(2048 * entropy_per_slot * source.mean_length / source.entropy)
    coded_bits = 2048 * {"qpsk": 2, "16qam": 4}[modulation]
    link = iterlink.link(
        "bicm", modulation=modulation, code_iterations=50,
        **one_word(family, coded_bits, data_bits),
    )
    level = level_of(link, "ber", 1e-5, 4 * 10**8 // data_bits, start, 0.1, entropy_per_slot)
    assert level == pytest.approx(expected, abs=0.1)


def relay_uplink(code):
    """Both nodes use one linear code, and the relay decodes the XOR from Gray QPSK."""
    points = iterlink.constellation.named("qpsk")
    superposed = iterlink.superposed_signal(points)

    def send(snr_db, random):
        data = random.integers(0, 2, (2, code.data_bits), np.uint8)
        received = sum(points.map(code.encode(bits)) for bits in data)
        noise = random.normal(0, math.sqrt(10 ** (-snr_db / 10) / 2), (2, len(received)))
        observations = superposed.detect(
            received + noise[0] + 1j * noise[1], np.ones((len(received), 2)), snr_db
        )
        llrs = superposed.demapper(code.coded_bits).decode(observations)
        return data[0] ^ data[1], code.decoder().decode(llrs)

    return iterlink.custom_link("relay", 2 * code.data_bits / code.coded_bits, send)


@pytest.mark.parametrize(
    "code, expected",
    [
        (iterlink.nr_ldpc_code(12288, 4096, iterations=50), 2.52),
        (iterlink.turbo_code(0o23, 0o33, 4096, 12288, iterations=50), 2.54),
    ],
    ids=["nr-ldpc", "turbo"],
)
def test_pnc(code, expected):
    link = relay_uplink(code)
    assert link.bits_per_slot == pytest.approx(iterlink.link("pnc").bits_per_slot)
    assert level_of(link, "ber", 1e-5, 6000, 2.6, 0.1) == pytest.approx(expected, abs=0.1)
