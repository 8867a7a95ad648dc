# SPDX-License-Identifier: GPL-3.0-or-later
"""The figures of docs/codes.md."""

import pytest
from coded_words import outside_data
from measuring import point, within_factor

# The settings, and AFF3CT's frame error rate at each Eb/N0.
PUBLISHED = {
    "lte": (
        {"code": "turbo:lte", "bits": 6144, "bcjr": "max-log", "code_iterations": 6},
        {0.5: 0.221, 0.6: 3.84e-2, 0.7: 3.89e-3},
    ),
    "ccsds": (
        {"code": "turbo:ccsds", "bits": 1784, "code_iterations": 10},
        {0.5: 1.60e-2, 0.7: 6.2e-4},
    ),
    "nr-1": (
        {"code": "nr-ldpc:12288,6144", "code_iterations": 10},
        {1.2: 6.64e-2, 1.3: 1.01e-2, 1.4: 9.1e-4},
    ),
    "nr-2": (
        {"code": "nr-ldpc:1024,512", "code_iterations": 10},
        {1.5: 7.38e-2, 2.0: 3.65e-3, 2.25: 6.3e-4},
    ),
    "ar4ja": (
        {"code": "ldpc/AR4JA_4096_8192.qc", "code_iterations": 100},
        {1.0: 9.59e-2, 1.1: 1.07e-2, 1.2: 8.9e-4},
    ),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_code_meets_the_curve_of_aff3ct(name):
    settings, published = PUBLISHED[name]
    if name == "ar4ja":
        settings = settings | {"code": f"ldpc:{outside_data(settings['code'])}"}

    def measured(ebn0, fer):
        result = point("bicm", max(4000, int(150 / fer)), ebn0, modulation="bpsk", **settings)
        print(name, round(ebn0, 2), f"{result['fer']:.2e}", result["frame_errors"])
        return result["fer"]

    for ebn0, fer in published.items():
        ours = measured(ebn0, fer)
        # A stronger decoder may be ahead, but by no more than 0.15 dB.
        assert within_factor(1.5, ours, fer) or ours < fer < measured(ebn0 - 0.15, 10 * fer)
