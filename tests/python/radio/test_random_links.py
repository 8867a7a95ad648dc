# SPDX-License-Identifier: GPL-3.0-or-later
"""Whatever a link and a waveform accept must work on a clean channel."""

import numpy as np
import pytest
from bursts import impair
from gnuradio import iterlink

CODES = [
    "none", "conv:133,171", "rsc:7,5", "ra:3", "turbo:13,15", "turbo:lte,3/4", "ldpc:256,128",
    "nr-ldpc:1000,800", "nr-ldpc:240,120", "nr-ldpc:400,376", "nr-tb:1200,800",
]
CHOICES = {
    "code": CODES, "bits": [1, 7, 32, 33, 40, 100, 1024], "puncture": ["none", "3/4"],
    "modulation": ["bpsk", "qpsk", "8psk", "16qam", "64qam", "256qam", "sp16"],
    "labelling": ["gray", "anti-gray", "set-partition", "3gpp"], "interleaver": ["none", "3gpp"],
    "space_time": ["none", "alamouti", "differential", "quasi-orthogonal"], "iq": [True],
    "detector": ["matched"], "points": [16, 100, 2048], "frame_bits": [100, 4096],
    "scheme": ["tcm", "bicm", "bicm-id", "none", "unequal", "qam-alamouti", "qam-single"],
    "passes": [2, 5], "padding": [0, 500], "burst_symbols": [1, 3000], "preset": ["paper", "best"],
    "subcarriers": [64, 128, 256, 1024, 4096], "cyclic_prefix": [1, 2, 4, 6, 8, 12, 16, 32, 512],
}


def random_link(random):
    while True:
        name = random.choice(["bicm"] * 4 + [link.name for link in iterlink.link_types()])
        values = {"waveform": random.choice(["single-carrier", "ofdm"])}
        for each in iterlink.air_link._declared(name):
            if each.name in CHOICES and random.random() < 0.45:
                values[each.name] = CHOICES[each.name][random.integers(len(CHOICES[each.name]))]
        try:
            return iterlink.air_link(name, **values)
        except ValueError:
            continue


def lost_with(link, random):
    pdus = [random.bytes(random.choice([1, 64, 700]))]
    sent = np.pad(iterlink.encode_bursts(link, pdus), ((0, 0), (random.integers(1, 3000), 2000)))
    heard = impair(sent, delay=random.random())
    return [pdu for burst in iterlink.decode_bursts(heard) for pdu in burst.pdus] != pdus


@pytest.mark.parametrize("seed", range(4))
def test_random_settings_lose_no_pdu(seed):
    random = np.random.default_rng(seed)
    links = (random_link(random) for _ in range(250))
    assert [link for link in links if lost_with(link, random)] == []
