# SPDX-License-Identifier: GPL-3.0-or-later
"""The figures in the pages of bicm, qostbc and sp-mlc."""

import math
import os
from pathlib import Path

import pytest
from measuring import crossing, point


@pytest.mark.parametrize(
    "code, published",
    [
        ("rsc:23,33", {3: 0.36, 4: 5.7e-2, 5: 4.2e-3}),
        ("ra:4", {1.2: 0.13, 1.5: 8.7e-3}),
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
        options |= {"code": f"ldpc:{path}", "code_iterations": 100}
    for ebn0, fer in published.items():
        measured = point("bicm", max(2000, int(120 / fer)), ebn0, **options)["fer"]
        print(code, ebn0, measured)
        assert (0 if code == "ra:4" else fer / 1.5) < measured < fer * 1.5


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


def test_rotation_helps_only_the_uncoded_link():
    uncoded = {"code": "none", "channel": "rayleigh"}
    for snr, angle, options, least, most in (
        (20, 0.53, uncoded | {"modulation": "qpsk"}, 2, math.inf),
        (25, 0.3, uncoded | {"modulation": "8psk"}, 1.5, math.inf),
        (14.2, 0.53, {}, 0.8, 1.25),
    ):
        plain, turned = (
            point("qostbc", 30000, snr=snr, rotation=rotation, **options)["ber"]
            for rotation in (0, angle)
        )
        print(options, snr, plain, turned)
        assert least < plain / turned < most


def test_sp_mlc_reaches_the_published_error_rates():
    once, nine = (point("sp-mlc", 30000, 5, passes=passes)["ber"] for passes in (1, 9))
    print(once, nine)
    assert once <= 1e-4 and nine <= 2e-5


def test_level_2_leads_level_4():
    def level_at(level):
        options = {"scheme": "unequal", "passes": 2}
        return lambda db: point("sp-mlc", 8000, db, **options)["ber_by_level"][level - 1]

    strong, weak = crossing(level_at(2), 1e-4, 2), crossing(level_at(4), 1e-4, 4)
    print(strong, weak)
    assert weak - strong >= 1.5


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
