# SPDX-License-Identifier: GPL-3.0-or-later
"""The figures in the pages of bicm, qostbc and sp-mlc."""

import math
import os
from pathlib import Path

import numpy as np
import pytest
from measuring import crossing, point, within_factor


@pytest.mark.parametrize(
    "code, published",
    [
        ("rsc:23,33", {3: 0.36, 4: 5.7e-2, 5: 4.2e-3}),
        ("WIMAX_288_576.alist", {1.5: 0.105, 2: 1.2e-2, 2.5: 4.4e-4}),
        ("10GBPS-ETHERNET_1723_2048.alist", {3.2: 0.25, 3.6: 7.8e-3}),
    ],
)
def test_bicm_matches_the_curves_of_aff3ct(code, published):
    options = {"code": code, "modulation": "bpsk"}
    if code.endswith(".alist"):
        if "ITERLINK_TEST_DATA" not in os.environ:
            pytest.skip("ITERLINK_TEST_DATA is not set")
        path = Path(os.environ["ITERLINK_TEST_DATA"], "ldpc", code)
        options |= {"code": f"ldpc:{path}", "code_iterations": 100, "ldpc": "sum-product"}
    for ebn0, fer in published.items():
        measured = point("bicm", max(2000, int(120 / fer)), ebn0, **options)["fer"]
        print(code, ebn0, measured)
        assert within_factor(1.5, measured, fer)


@pytest.mark.parametrize(
    "ebn0, frames, min_sum, expected", [(1.2, 40000, 0.13, 3.5e-3), (1.5, 60000, 8.7e-3, 2.0e-3)]
)
def test_exact_repeat_accumulate_decoding_is_ahead_of_aff3ct(ebn0, frames, min_sum, expected):
    result = point("bicm", frames, ebn0, code="ra:4", modulation="bpsk")
    print(ebn0, result["fer"], result["frame_errors"])
    assert result["fer"] < min_sum
    assert within_factor(1.5, result["fer"], expected)


def plain_repeat_accumulate_fer(ebn0, frames, bits=1024, repeat=4, iterations=20):
    """Sum-product decoding of the all-zero word, in double precision and without our code."""
    random, size = np.random.default_rng(1), bits * repeat
    order = random.permutation(size)
    mean = 4 * 10 ** (ebn0 / 10) / repeat
    # Along the accumulator a message is tanh(LLR / 2), so a parity check is a product.
    channel = np.tanh(random.normal(mean, math.sqrt(2 * mean), (size, frames)) / 2)
    prior, extrinsic = np.zeros((2, size, frames))
    before, after = np.ones((size + 1, frames)), channel.copy()

    def combined(first, second):
        return (first + second) / (1 + first * second)

    for _ in range(iterations):
        for step in range(size):
            before[step + 1] = combined(channel[step], before[step] * prior[step])
        for step in range(size - 1, 0, -1):
            after[step - 1] = combined(channel[step - 1], after[step] * prior[step])
        extrinsic[order] = 2 * np.arctanh(np.clip(before[:-1] * after, -1 + 1e-12, 1 - 1e-12))
        total = extrinsic.reshape(bits, repeat, frames).sum(axis=1)
        prior = np.tanh((np.repeat(total, repeat, axis=0) - extrinsic)[order] / 2)
    return (total < 0).any(axis=0).mean()


def test_repeat_accumulate_decoding_matches_a_plain_sum_product_decoder():
    """On the waterfall, a factor of 1.5 is under 0.1 dB, and the interleaver hardly matters."""
    reference = plain_repeat_accumulate_fer(0.6, 800)
    measured = point("bicm", 4000, 0.6, code="ra:4", modulation="bpsk")["fer"]
    print(reference, measured)
    assert within_factor(1.5, measured, reference)


@pytest.mark.parametrize(
    "puncture, snr, reference",
    [
        ("none", 14.2, (0.033, 0.014, 0.012, 0.011)),
        ("none", 16.0, (0.011, 0.0040, 0.0033, 0.0029)),
        ("3/4", 18.5, (0.024, 0.012, 0.0097, 0.0083)),
        ("3/4", 20.2, (0.0098, 0.0045, 0.0033, 0.0028)),
    ],
)
def test_qostbc_matches_a_double_precision_simulation(puncture, snr, reference):
    measured = [
        point("qostbc", 60000, snr=snr, puncture=puncture, passes=passes)["fer"]
        for passes in (1, 2, 3, 5)
    ]
    print(puncture, snr, measured)
    assert measured == pytest.approx(reference, rel=0.25)


def test_qostbc_gains_from_iterating():
    once, thrice = (
        crossing(lambda db: point("qostbc", 60000, snr=db, passes=passes)["fer"], 0.01, start, 1)
        for passes, start in ((1, 15.5), (3, 14))
    )
    print(once, thrice)
    assert once - thrice >= 1.5
    assert (once, thrice) == pytest.approx((16.3, 14.5), abs=0.25)


def test_rotation_helps_only_the_uncoded_link():
    uncoded = {"code": "none", "channel": "rayleigh"}
    for snr, angle, options, least, most, rates in (
        (20, 0.53, uncoded | {"modulation": "qpsk"}, 8, 18, (7.9e-5, 6.5e-6)),
        (25, 0.3, uncoded | {"modulation": "8psk"}, 2.3, 4.6, (3.9e-5, 1.2e-5)),
        (14.2, 0.53, {}, 0.8, 1.25, (1.7e-3, 1.7e-3)),
    ):
        plain, turned = (
            point("qostbc", 30000, snr=snr, rotation=rotation, **options)["ber"]
            for rotation in (0, angle)
        )
        print(options, snr, plain, turned)
        assert least < plain / turned < most
        assert within_factor(1.3, plain, rates[0]) and within_factor(1.5, turned, rates[1])


def test_sp_mlc_reaches_the_published_error_rates():
    once, nine = (point("sp-mlc", 30000, 5, passes=passes)["ber"] for passes in (1, 9))
    print(once, nine)
    assert once <= 1e-4 and nine <= 2e-5
    # Nine iterations leave too few errors here. test_best_error_rates.py bounds their curve.
    assert within_factor(2, once, 2.1e-5)


def test_level_2_leads_level_4():
    def level_at(level):
        options = {"scheme": "unequal", "passes": 2}
        return lambda db: point("sp-mlc", 8000, db, **options)["ber_by_level"][level - 1]

    strong, weak = crossing(level_at(2), 1e-4, 2), crossing(level_at(4), 1e-4, 4)
    print(strong, weak)
    assert weak - strong >= 1.5
    assert (strong, weak) == pytest.approx((2.61, 4.94), abs=0.25)


def test_sp_mlc_beside_its_benchmarks():
    single = {"code": "ldpc:2560,1280", "modulation": "sp16", "space_time": "alamouti"}
    single |= {"channel": "clarke", "doppler": 0.1, "passes": 9, "code_iterations": 5}
    needed = {
        label: crossing(lambda db: point(name, 3000, db, **options)["ber"], 1e-4, start)
        for label, name, start, options in (
            ("equal", "sp-mlc", 3.5, {}),
            ("qam-alamouti", "sp-mlc", 6.5, {"scheme": "qam-alamouti"}),
            ("qam-single", "sp-mlc", 6.5, {"scheme": "qam-single"}),
            ("single", "bicm", 2.5, single),
        )
    }
    print(needed)
    assert needed["single"] < needed["equal"] < needed["qam-alamouti"] - 2
    assert list(needed.values()) == pytest.approx([3.80, 7.09, 7.51, 3.23], abs=0.25)
