# SPDX-License-Identifier: GPL-3.0-or-later
"""Words of a channel code, clean or through noise."""

import os
from pathlib import Path

import numpy as np
import pytest


def outside_data(name):
    if "ITERLINK_TEST_DATA" not in os.environ:
        pytest.skip("ITERLINK_TEST_DATA is not set")
    return Path(os.environ["ITERLINK_TEST_DATA"], name)


def random_bits(count, seed=1):
    return np.random.default_rng(seed).integers(0, 2, count, np.uint8)


def noisy_llrs(word, snr_db, seed=1):
    """BPSK in noise, at this Es/N0."""
    mean = 4 * 10 ** (snr_db / 10)
    return np.random.default_rng(seed).normal(mean * (2.0 * word - 1), np.sqrt(2 * mean))


def decodes(code, data, llrs):
    return np.array_equal(code.decoder().decode(llrs) > 0, data)


def crc_of(bits, powers):
    """By long division. `powers` are the generator's terms."""
    generator, length = sum(1 << power for power in powers), max(powers)
    register = 0
    for bit in [*bits, *[0] * length]:
        register = register << 1 | int(bit)
        register ^= generator if register >> length else 0
    return [register >> power & 1 for power in reversed(range(length))]


CRC16 = (16, 12, 5, 0)
CRC24A = (24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0)
CRC24B = (24, 23, 6, 5, 1, 0)
