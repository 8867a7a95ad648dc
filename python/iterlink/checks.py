# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks of users' values, which refuse by name."""

from numbers import Integral


def check_whole(name: str, value: int, lowest: int, highest: int) -> int:
    if not isinstance(value, Integral) or not lowest <= value <= highest:
        raise ValueError(
            f"{name} must be a whole number from {lowest} to {highest}, not {value}"
        )
    return int(value)


def check_seed(seed: int) -> int:
    return check_whole("seed", seed, 0, 2**64 - 1)


def check_decibels(name: str, value: float) -> float:
    if not -100 <= value <= 1000:
        raise ValueError(f"{name} must be from -100 to 1000 dB, not {value}")
    return float(value)
