# SPDX-License-Identifier: GPL-3.0-or-later
"""The random generator of docs/formats.md, written again from its text."""

MASK = 2**64 - 1
INCREMENT = 0x9E3779B97F4A7C15


def mix(word):
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9 & MASK
    word = (word ^ word >> 27) * 0x94D049BB133111EB & MASK
    return word ^ word >> 31


def draws(state):
    while True:
        state = state + INCREMENT & MASK
        yield mix(state)


def bits_of(seed, stream, count):
    """The first bits of one of a seed's streams."""
    words = draws(mix(mix(seed + INCREMENT & MASK) + stream & MASK))
    bits = [bool(word >> bit & 1) for _, word in zip(range(count), words) for bit in range(64)]
    return bits[:count]
