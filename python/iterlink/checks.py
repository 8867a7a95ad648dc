# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks of users' values, which refuse by name."""

from numbers import Integral, Real
from typing import Any


def whole_if_possible(value: Any) -> Any:
    """People type 1e4 for a count."""
    is_float = isinstance(value, Real) and not isinstance(value, Integral)
    return int(float(value)) if is_float and float(value).is_integer() else value


def check_whole(name: str, value: float, lowest: int, highest: int) -> int:
    value = whole_if_possible(value)
    if not isinstance(value, Integral) or not lowest <= value <= highest:
        given = f"the text {value!r}" if isinstance(value, str) else value
        raise ValueError(f"{name} must be a whole number from {lowest} to {highest}, not {given}")
    return int(value)


def check_seed(seed: int) -> int:
    return check_whole("seed", seed, 0, 2**64 - 1)


def check_decibels(name: str, value: float) -> float:
    if isinstance(value, str):
        raise ValueError(f"{name} must be a number in dB, not the text {value!r}")
    if not -100 <= value <= 1000:
        raise ValueError(f"{name} must be from -100 to 1000 dB, not {value}")
    return float(value)
