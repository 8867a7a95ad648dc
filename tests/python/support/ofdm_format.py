# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM bursts of docs/ofdm-format.md, written again in NumPy."""

import math

import numpy as np
from bursts import crc24
from split_mix import draws

FIELDS = {
    "version": 4, "postamble": 1, "antennas": 2, "coherent": 1, "separate": 1, "subcarriers": 3,
    "prefix": 10, "slots": 19, "link": 5, "description": 10, "number": 8,
}
_random = draws(5)
TRAINING = 1j ** np.array([next(_random) >> 62 for _ in range(8191)])


def frequencies(subcarriers):
    half = subcarriers * 25 // 64
    return np.array([*range(-half, 0), *range(1, half + 1)])


def in_time(values, subcarriers, length):
    spectrum = np.zeros(subcarriers, complex)
    spectrum[frequencies(subcarriers)] = values
    period = np.fft.ifft(spectrum) * subcarriers * 0.25 / len(values) ** 0.5
    period *= np.minimum(1, 0.8 / np.maximum(abs(period), 1e-9))
    return period[np.arange(-length, 0) % subcarriers]


def classes():
    order, random = np.arange(200) % 4, draws(6)
    for count in range(200, 1, -1):
        other = next(random) * count >> 64
        order[[count - 1, other]] = order[[other, count - 1]]
    return order


def sign_changes(data):
    if not data:
        return np.zeros((0, 200))
    bits = np.unpackbits(np.frombuffer(data + crc24(data), np.uint8))
    taps = [[int(tap) for tap in f"{generator:07b}"] for generator in (0o133, 0o171)]
    coded = np.stack([np.convolve(bits, each) % 2 for each in taps], axis=1).ravel()
    signs = np.zeros((-(-4 * len(coded) // 200), 200))
    for symbol, count in np.ndindex(signs.shape):
        bit = coded[(200 * symbol + count) % len(coded)]
        signs[symbol, (77 * count + 31 * symbol) % 200] = 1 - 2 * bit
    return signs


def preamble(antennas, description=b"", /, **fields):
    values = {"version": 1, "antennas": antennas.bit_length() - 1, "description": len(description)}
    word = 0
    for name, bits in FIELDS.items():
        word = word << bits | (values | fields).get(name, 0)
    changes = np.vstack([sign_changes(word.to_bytes(8, "big")), sign_changes(description)])
    rows = []
    for antenna in range(antennas):
        sync = TRAINING[:200] * (classes() % antennas == antenna)
        later = [in_time(sync * signs, 256, 320) for signs in np.cumprod(changes, axis=0)]
        rows.append(np.concatenate([in_time(sync, 256, 704), *later]))
    return np.array(rows)


def places(blocks, subcarriers, prefix, coherent):
    """The group and the subcarrier of each data block, and of each block of pilots."""
    tuned = frequencies(subcarriers)
    used, spacing = len(tuned), min(16, 1 << (subcarriers // prefix).bit_length() - 1)
    stride = next(n for n in range(-(-38 * used // 100), used) if math.gcd(n, used) == 1)
    data, pilots, group, step = [], [], 0, max(1, spacing // 2 - 1)
    while len(data) < blocks:
        order = np.arange(used) * stride % used if coherent else np.arange(used)[:: (-1) ** group]
        for index in order:
            is_pilot = coherent and (tuned[index] - step * group) % spacing == 0
            (pilots if is_pilot else data).append((group, index))
        group += 1
    return data[:blocks], pilots, group


def burst(symbols, link, description=b"", subcarriers=512, prefix=64, coherent=True, number=0):
    """`symbols` has a row for each antenna."""
    antennas, slots = symbols.shape
    data, pilots, groups = places(-(-slots // antennas), subcarriers, prefix, coherent)
    used = len(frequencies(subcarriers))
    cells = np.zeros((antennas, groups * antennas, used), complex)
    for slot in range(slots):
        group, index = data[slot // antennas]
        cells[:, group * antennas + slot % antennas, index] = symbols[:, slot]
    for (group, index), antenna, slot in (
        (each, *pair) for each in pilots for pair in np.ndindex(antennas, antennas)
    ):
        symbol = group * antennas + slot
        value = TRAINING[(symbol * used + index) % 8191] / antennas**0.5
        cells[antenna, symbol, index] = (-1) ** bin(antenna & slot).count("1") * value
    length = subcarriers + prefix
    payload = np.array([[in_time(each, subcarriers, length) for each in row] for row in cells])
    payload = payload.reshape(antennas, -1)
    fields = {
        "coherent": int(coherent), "subcarriers": subcarriers.bit_length() - 7,
        "prefix": prefix - 1, "slots": slots, "link": link, "number": number,
    }
    parts = [preamble(antennas, description, **fields), payload]
    if payload.shape[1] > 1 << 15:
        parts.append(preamble(antennas, description, postamble=1, **fields))
    return np.pad(np.hstack(parts), ((0, 0), (64, 64)))


def filtered(samples):
    """One antenna's, as our transmitter limits their band."""
    taps = 0.85 * np.sinc(0.85 * np.arange(-11, 12)) * np.kaiser(25, 2)[1:-1]
    return np.convolve(samples, taps, "same")
