# SPDX-License-Identifier: GPL-3.0-or-later
"""The published points of vlc-cm."""

import pytest
from measuring import point

CHANNELS = [{}, {"channel": "rayleigh"}, {"channel": "rayleigh", "iq": True}]
PUBLISHED = {
    "tcm": {"qpsk": [1.80, 4.02, 3.60], "16qam": [4.99, 17.43, 9.36]},
    "ttcm": {"qpsk": [1.68, 3.81, 3.76], "16qam": [5.28, 8.26, 8.32]},
    "bicm": {"qpsk": [1.85, 3.67], "16qam": [5.39, 8.71]},
    "bicm-id": {"qpsk": [1.53, 3.93, 3.47], "16qam": [6.04, 8.78, 9.27]},
    "none": {"bpsk": [10.12, 44.10], "8psk": [13.55, 47.00]},
}
ENTRIES = [
    ({"scheme": scheme, "modulation": modulation, **channel}, ebn0)
    for scheme, row in PUBLISHED.items()
    for modulation, levels in row.items()
    for channel, ebn0 in zip(CHANNELS, levels)
]


@pytest.mark.parametrize("parameters, published", ENTRIES)
def test_vlc_cm_reaches_the_published_points(parameters, published):
    frames = 10000 if parameters["modulation"] in ("bpsk", "qpsk") else 3400
    result = point("vlc-cm", frames, published, **parameters)
    print(*parameters.values(), f"BER {result['ber']:.1e} at {published} dB")
    assert result["bits"] > 2e7 and result["ber"] <= 3e-5
