# SPDX-License-Identifier: GPL-3.0-or-later
"""Static multipath in NumPy, which shares nothing with our own channel."""

import functools
import os
from pathlib import Path

import numpy as np
import pytest

# 3GPP TS 36.104, annex B: nanoseconds and decibels.
PROFILES = {
    "epa": ([0, 30, 70, 90, 110, 190, 410], [0, -1, -2, -3, -8, -17.2, -20.8]),
    "eva": (
        [0, 30, 150, 310, 370, 710, 1090, 1730, 2510],
        [0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9],
    ),
    "etu": ([0, 50, 120, 200, 230, 500, 1600, 2300, 5000], [-1, -1, -1, 0, 0, 0, -3, -5, -7]),
}
RATES = {"apartment": 20e6, "epa": 20e6, "eva": 10e6, "etu": 10e6}


def public_data(name):
    if "ITERLINK_TEST_DATA" not in os.environ:
        pytest.skip("ITERLINK_TEST_DATA does not name the folder of public test data")
    return Path(os.environ["ITERLINK_TEST_DATA"], name)


@functools.cache
def apartment():
    """Kolakowski and Modelski's impulse responses, with a tap every nanosecond."""
    return np.load(public_data("channels/uwb_apartment.npz"))["cir"].astype(float) @ [1, 1j]


def draw(room, random):
    """The delays in samples, and the gains."""
    if room == "apartment":
        responses = apartment()
        gains = responses[random.integers(len(responses))]
        return np.arange(len(gains)) * 1e-9 * RATES[room], gains
    delays, powers_db = map(np.array, PROFILES[room])
    gains = random.standard_normal(2 * len(delays)).view(complex) * 10 ** (powers_db / 20)
    return delays * 1e-9 * RATES[room], gains


def delayed(samples, delays, gains):
    """The response is smooth, so it is worked out at 2,048 frequencies and interpolated."""
    size = 1 << (len(samples) + 1023).bit_length()
    coarse = np.linspace(-0.5, 0.5, 2049)
    response = np.exp(-2j * np.pi * np.outer(coarse, delays)) @ gains
    spectrum = np.fft.fft(samples, size) * np.interp(np.fft.fftfreq(size), coarse, response)
    return np.fft.ifft(spectrum)[: len(samples) + 500]


def through(room, sent, snr_db, random):
    """One antenna's samples. The SNR is the received power over the noise in the sample rate."""
    heard = sum(delayed(np.pad(row, (300, 0)), *draw(room, random)) for row in sent)
    deviation = np.sqrt(np.mean(abs(heard) ** 2) / 2) * 10 ** (-snr_db / 20)
    return heard + deviation * random.standard_normal(2 * len(heard)).view(complex)
