# SPDX-License-Identifier: GPL-3.0-or-later
"""The figures of docs/codes.md."""

import pytest
from measuring import point, within_factor

# The settings, and the frame error rate at each Eb/N0: Sionna's for polar codes, else AFF3CT's.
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
        {"code": "ar4ja:4096,1/2", "code_iterations": 100},
        {1.0: 9.59e-2, 1.1: 1.07e-2, 1.2: 8.9e-4},
    ),
    # The published curve has no BCH code, whose parity takes 0.05 dB.
    "dvb-s2": (
        {"code": "dvb-s2:16200,8/9", "code_iterations": 50},
        {3.651: 9.6e-2, 3.751: 1.6e-2, 3.851: 1.1e-3},
    ),
    "wifi": (
        {"code": "wifi:648,5/6", "code_iterations": 40}, {3.5: 6.5e-2, 4: 4.4e-3, 4.5: 1.2e-4}
    ),
    "telecommand": (
        {"code": "ccsds-tc:128", "code_iterations": 50, "ldpc": "sum-product"},
        {3: 5.0e-2, 4: 1.5e-3, 5: 1.8e-5},
    ),
    "polar-8": ({"code": "nr-polar:128,64"}, {2: 0.103, 3: 7.8e-3, 4: 1.4e-4}),
    "polar-1": ({"code": "nr-polar:128,64", "list": 1}, {3: 0.175, 4: 2.9e-2}),
    "polar-32": (
        {"code": "nr-polar:1024,512", "list": 32}, {1.4: 1.7e-2, 1.6: 4.4e-3, 2: 2.5e-4}
    ),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_code_meets_its_published_curve(name):
    settings, published = PUBLISHED[name]

    def measured(ebn0, fer):
        result = point("bicm", max(4000, int(150 / fer)), ebn0, modulation="bpsk", **settings)
        print(name, round(ebn0, 2), f"{result['fer']:.2e}", result["frame_errors"])
        return result["fer"]

    for ebn0, fer in published.items():
        ours = measured(ebn0, fer)
        # A stronger decoder may be ahead, but by no more than 0.15 dB.
        assert within_factor(1.5, ours, fer) or ours < fer < measured(ebn0 - 0.15, 10 * fer)
