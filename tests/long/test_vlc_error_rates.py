# SPDX-License-Identifier: GPL-3.0-or-later
"""The published points of vlc-cm."""

import math

import pytest
from measuring import point, within_factor

CHANNELS = [{}, {"channel": "rayleigh"}, {"channel": "rayleigh", "iq": True}]
PUBLISHED = {
    "tcm": {"qpsk": [1.80, 4.02, 3.60], "16qam": [4.99, 17.43, 9.36]},
    "ttcm": {"qpsk": [1.68, 3.81, 3.76], "16qam": [5.28, 8.26, 8.32]},
    "bicm": {"qpsk": [1.85, 3.67], "16qam": [5.39, 8.71]},
    "bicm-id": {"qpsk": [1.53, 3.93, 3.47], "16qam": [6.04, 8.78, 9.27]},
    "none": {"bpsk": [10.12, 44.10], "8psk": [13.55, 47.00]},
}
# Our Eb/N0 for the same BER of 1e-5, from docs/papers.md. Two shallow curves have their own test.
MEASURED = {
    "tcm": {"qpsk": [1.72, 3.86, 3.39], "16qam": [4.97]},
    "ttcm": {"qpsk": [1.80, 3.50, 3.44], "16qam": [5.12, 8.17, 8.40]},
    "bicm": {"qpsk": [1.68, 3.45], "16qam": [5.34, 8.46]},
    "bicm-id": {"qpsk": [1.40, 3.56, 3.24], "16qam": [6.10, 8.68, 9.00]},
}
UNCODED = {"none": {"bpsk": [7.92, 25.87], "8psk": [11.22, 28.25]}}


def entries(table):
    return [
        ({"scheme": scheme, "modulation": modulation, **channel}, ebn0)
        for scheme, row in table.items()
        for modulation, levels in row.items()
        for channel, ebn0 in zip(CHANNELS, levels)
    ]


def frames_for(parameters):
    """Enough for 2e7 bits."""
    return 10000 if parameters["modulation"] in ("bpsk", "qpsk") else 3400


@pytest.mark.parametrize("parameters, published", entries(PUBLISHED))
def test_vlc_cm_reaches_the_published_points(parameters, published):
    result = point("vlc-cm", frames_for(parameters), published, **parameters)
    print(*parameters.values(), f"BER {result['ber']:.1e} at {published} dB")
    assert result["bits"] > 2e7 and result["ber"] <= 3e-5


@pytest.mark.parametrize("parameters, level", entries(MEASURED))
def test_vlc_cm_misses_the_target_a_little_below_our_level(parameters, level):
    # At 0.3 dB below its level, TTCM with QPSK in noise has only about two wrong frames.
    ebn0 = level - (0.45 if parameters == {"scheme": "ttcm", "modulation": "qpsk"} else 0.3)
    result = point("vlc-cm", frames_for(parameters) // 2, ebn0, **parameters)
    print(*parameters.values(), f"BER {result['ber']:.1e} at {ebn0:.2f}", result["frame_errors"])
    assert result["ber"] > 1e-5


@pytest.mark.parametrize("iq, ebn0, ber", [(False, 15, 2.5e-5), (True, 8.6, 1.8e-5)])
def test_tcm_with_16qam_in_fading_stays_on_its_shallow_curve(iq, ebn0, ber):
    """A few tenths of a dB hardly change these rates, so the bound is a factor."""
    settings = {"scheme": "tcm", "modulation": "16qam", "channel": "rayleigh", "iq": iq}
    result = point("vlc-cm", 3400, ebn0, **settings)
    print(iq, f"BER {result['ber']:.1e} at {ebn0} dB", result["frame_errors"])
    assert within_factor(1.5, result["ber"], ber)


def pairwise_error_rate(snr, fading):
    """Of two BPSK sequences that differ in two bits, which is the source code's free distance."""
    if not fading:
        return math.erfc(math.sqrt(2 * snr)) / 2
    single = (1 - math.sqrt(snr / (1 + snr))) / 2
    return single**2 * (3 - 2 * single)


@pytest.mark.parametrize("parameters, level", entries(UNCODED))
def test_the_source_code_alone_reaches_the_target_at_our_level(parameters, level):
    """The published levels are near those of hard decisions, so they are far too easy."""
    result = point("vlc-cm", 2 * frames_for(parameters), level, **parameters)
    print(*parameters.values(), f"BER {result['ber']:.2e}", result["frame_errors"])
    # About 200 frames are wrong, so this is over three standard deviations.
    assert within_factor(1.3, result["ber"], 1e-5)
    if parameters["modulation"] == "bpsk":
        # The union bound's first term. Its multiplicity of 6 is fitted, but must serve both
        # channels, which are 18 dB apart. A bit carries 0.87 bits of the source's entropy.
        pairwise = pairwise_error_rate(0.87 * 10 ** (level / 10), "channel" in parameters)
        assert within_factor(1.3, result["ber"], 6 * pairwise)
