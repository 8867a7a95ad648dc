# SPDX-License-Identifier: GPL-3.0-or-later
"""The figures in the page of pnc."""

import math

import pytest
from measuring import crossing, point

GRAY, DEAF = {"labelling": "gray"}, {"demapper_passes": 0}
JOINT = {"decoder": "joint", **GRAY}


def ber(snr, frames=2000, **parameters):
    return point("pnc", frames, snr=snr, **parameters)["ber"]


@pytest.mark.parametrize(
    "parameters, snr, reference",
    [
        ({}, 0.6, 0.12),
        ({}, 1.0, 8e-7),
        (GRAY, 1.0, 9e-3),
        (GRAY, 1.4, 4e-5),
        (GRAY | DEAF, 1.0, 9e-3),
        (DEAF, 2.0, 5e-2),
        (GRAY | {"phase": 0.785}, 3.0, 2e-2),
    ],
)
def test_each_reference_rate_is_met_within_a_tenth_of_a_db(parameters, snr, reference):
    frames = 30000 if reference < 1e-3 else 1000
    lower, same = (ber(snr + offset, frames, **parameters) for offset in (-0.1, 0))
    # The lowest rate comes from one slow frame in ten thousand.
    higher = ber(snr + 0.1, 100000 if reference < 1e-5 else frames, **parameters)
    print(parameters, snr, f"{lower:.1e} {same:.1e} {higher:.1e}")
    assert lower > reference > higher


@pytest.mark.parametrize(
    "parameters, snr, packets",
    [(DEAF, 2.5, 20), (JOINT, 0.9, 200)]
    + [(JOINT | {"phase": phase}, 1.0, 60) for phase in (0.4, 0.785, 1.2)],
)
def test_the_reference_runs_without_error_are_likely(parameters, snr, packets):
    fer = point("pnc", 2000, snr=snr, **parameters)["fer"]
    print(parameters, snr, fer)
    assert fer * packets < 1


@pytest.mark.parametrize(
    "parameters, failing, passing",
    [(DEAF, 2.1, 2.5), (JOINT, 0.4, 0.8), (JOINT | {"phase": 0.4}, -0.1, 0.4)]
    + [(JOINT | {"phase": phase}, -0.2, 0.2) for phase in (0.785, 1.2)],
)
def test_the_cliff_lies_between_two_levels(parameters, failing, passing):
    below, above = (point("pnc", 100, snr=snr, **parameters)["fer"] for snr in (failing, passing))
    print(parameters, below, above)
    assert below > 0.5 and above < 0.1


def test_feedback_decides_the_labelling_and_longer_frames_win():
    def threshold(start, **parameters):
        return crossing(lambda snr: ber(snr, 1500, **parameters), 1e-4, start, 0.1)

    found = [threshold(0.9), threshold(1.2, **GRAY), threshold(2.3, **DEAF)]
    gray_deaf, short = threshold(1.2, **GRAY, **DEAF), threshold(1.1, bits=2048)
    levels = [*found, gray_deaf, short, threshold(1.4, bits=2048, **GRAY)]
    print(levels)
    assert levels == pytest.approx([1.02, 1.29, 2.46, 1.29, 1.12, 1.42], abs=0.15)
    assert found[0] < found[1] - 0.2 and found[2] > gray_deaf + 0.5 and found[0] < short - 0.05
    assert abs(found[1] - gray_deaf) < 0.03


def test_the_joint_decoder_works_at_every_phase():
    """Over the phases its cliff lies between 0 and 0.6 dB."""
    def rates(frames, snr):
        return [point("pnc", frames, snr=snr, phase=step * math.pi / 12, **JOINT)["fer"]
                for step in range(24)]

    below, above = rates(40, -0.3), rates(1000, 1.1)
    print(below, above)
    assert min(below) > 0.8 and max(above) < 0.01


@pytest.fixture(scope="module")
def weaker_node_alone():
    """The stronger node's SNR at which 1% of the weaker's frames fail without interference.

    Whoever knows the stronger node's frame and the XOR also knows the weaker's, so a relay
    cannot do better. The level comes from bicm, which has neither the relay's demapper nor
    its interleaver.
    """
    alone = crossing(
        lambda snr: point("bicm", 2000, snr=snr, code="ra:3", bits=4096)["fer"], 0.01, -0.8, 0.2
    )
    return alone - 20 * math.log10(0.5)


@pytest.mark.parametrize(
    "parameters, phase, level",
    [
        (JOINT, 0, 5.3),
        (JOINT, 0.785, 5.4),
        (JOINT, 1.571, 5.4),
        (GRAY, 0, 5.5),
        (GRAY, 0.785, 7.1),
        (GRAY, 1.571, 7.3),
    ],
)
def test_paths_6_db_apart_need_less_than_6_db_more_when_decoded_jointly(
    weaker_node_alone, parameters, phase, level
):
    def fer(snr):
        return point("pnc", 600, snr=snr, gain=0.5, phase=phase, **parameters)["fer"]

    found = crossing(fer, 0.01, math.floor(4 * level - 0.5) / 4, 0.25)
    print(parameters, phase, found, f"{weaker_node_alone:.2f}")
    assert found == pytest.approx(level, abs=0.25)
    assert found > weaker_node_alone - 0.2
    if parameters is JOINT:
        assert found < weaker_node_alone + 0.25
