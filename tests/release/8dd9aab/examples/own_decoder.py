# SPDX-License-Identifier: GPL-3.0-or-later
"""A code and a decoder written in Python, in a loop with our demapper."""

import numpy as np
from gnuradio import iterlink

WORDS = 600


def encode(data: np.ndarray) -> np.ndarray:
    """Three bits and their parity."""
    rows = data.reshape(WORDS, 3)
    return np.column_stack([rows, rows.sum(axis=1) % 2]).ravel()


class ParityDecoder:
    data_size, coded_size = 3 * WORDS, 4 * WORDS

    def update(self, data_prior: np.ndarray, coded_prior: np.ndarray) -> tuple:
        llrs = coded_prior.reshape(WORDS, 4).astype(float)
        signs = np.tanh(-llrs / 2)
        others = np.column_stack([np.delete(signs, bit, 1).prod(1) for bit in range(4)])
        extrinsic = -2 * np.arctanh(others.clip(-1 + 1e-12, 1 - 1e-12))
        return (llrs + extrinsic)[:, :3], extrinsic


code = iterlink.interleaved_code(iterlink.custom_code(3 * WORDS, 4 * WORDS, encode, ParityDecoder))
signal = iterlink.space_time_code(iterlink.constellation.named("8psk", "set-partition"))
channel = iterlink.fading_config(iterlink.fading_model.none)
link = iterlink.link.composed("parity", code, signal, channel, passes=4)
(point,) = iterlink.sweep(link, ebn0=8, frames=200, by_pass=True).points
print("BER after each pass:", *(f"{ber:.1e}" for ber in point["ber_by_pass"]))
