# SPDX-License-Identifier: GPL-3.0-or-later
"""What the fast decoders cost beside the exact ones, on the same frames."""

import math

import pytest
from gnuradio import iterlink
from measuring import crossing, point


def fer(ebn0, frames, **settings):
    return point("bicm", int(frames), ebn0, modulation="bpsk", **settings)["fer"]


def level_for(target, start, errors, **settings):
    link = iterlink.link("bicm", modulation="bpsk", **settings)

    def rate_at(ebn0):
        curve = iterlink.sweep(link, ebn0=ebn0, errors=errors, frames=int(errors / target))
        return curve.points[0]["fer"]

    return crossing(rate_at, target, start, 0.25)


@pytest.mark.parametrize(
    "code",
    ["nr-ldpc:5000,1000", "nr-ldpc:25344,8448", "nr-ldpc:4096,2048", "nr-ldpc:9600,8448",
     "dvb-s2:16200,1/4", "dvb-s2:16200,1/2", "dvb-s2:16200,8/9", "wifi:1944,5/6",
     "ar4ja:1024,1/2", "ccsds-c2", "ldpc:2000,1000"],
)
def test_min_sum_costs_at_most_15_hundredths_of_a_decibel(code):
    exact = level_for(0.03, 0, 200, code=code, ldpc="sum-product")
    costs = [level_for(0.03, exact, 200, code=code, ldpc="min-sum", precision=bits) - exact
             for bits in (16, 8)]
    print(f"{code}: {costs[0]:.2f} dB in 16 bits and {costs[1]:.2f} dB in 8")
    assert -0.05 < costs[0] <= 0.15 and -0.05 < costs[1] <= 0.17


@pytest.mark.parametrize(
    "code",
    ["nr-ldpc:640,128", "nr-ldpc:512,256", "nr-ldpc:600,500", "wifi:648,1/2", "wifi:648,2/3",
     "wifi:648,5/6", "ccsds-tc:256", "ldpc:600,150", "ldpc:400,200", "ldpc:500,400",
     "turbo:lte", "turbo:lte,1/2", "turbo:lte,4/5"],
)
def test_the_default_is_within_a_twentieth_of_a_decibel_of_the_exact_decoder(code):
    is_turbo = code.startswith("turbo")
    settings = {"code": code} | ({"bits": 256} if is_turbo else {})
    exact = {"bcjr": "exact"} if is_turbo else {"ldpc": "sum-product"}
    targets, levels = (1e-2, 1e-5), [1]
    for target in targets:
        levels.append(level_for(target, levels[-1], 20, **settings))
    db_for_e_fold = (levels[2] - levels[1]) / math.log(targets[0] / targets[1])
    for target, level in zip(targets, levels[1:]):
        frames = max(1e5, 60 / target)
        ours, best = fer(level, frames, **settings), fer(level, frames, **settings, **exact)
        cost = db_for_e_fold * math.log(ours / best)
        print(f"{code} at {level} dB: {ours:.2e}, and {best:.2e} if exact, {cost:.3f} dB")
        assert -0.4 < cost < 0.05
