# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes measured impulse responses as a file that a multipath profile can name."""

import os
from typing import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .files import Path, write_whole

HEADING = """\
# iterlink channel responses, format version 1
# The taps a second and the measured bandwidth in Hz, and then one impulse response a line,
# as real and imaginary parts in turn.
"""
# OFDM uses this share of its subcarriers, and learns nothing of the channel outside them.
MEASURED_BAND = 25 / 32
NEGLIGIBLE_ENERGY = 1e-4


def _line(response: NDArray[np.complex64]) -> str:
    """It leaves out the empty taps at both ends, which would only slow a replay."""
    energy = np.cumsum(np.abs(response.astype(np.complex128)) ** 2)
    ends = energy[-1] * np.array([NEGLIGIBLE_ENERGY, 1 - NEGLIGIBLE_ENERGY])
    first, last = np.searchsorted(energy, ends)
    return " ".join(f"{tap.real:.5g} {tap.imag:.5g}" for tap in response[first:last + 1])


def save_responses(path: Path, responses: Iterable[ArrayLike], sample_rate: float) -> int:
    """Saves channels for `profile=file:PATH`, and returns how many responses that was.

    Args:
        path: The text file to write.
        responses: Arrays [..., delay in samples], such as the `responses` of a pdu_burst.
        sample_rate: That of the bursts, in Hz.

    Example:
        >>> iterlink.save_responses("room.txt", [[1, 0, 0.5j], [0.3, 1, 0]], 20e6)
        2
    """
    if not 1 <= sample_rate <= 1e10:
        raise ValueError(f"sample_rate must be from 1 to 1e10, not {sample_rate}")
    arrays = [np.atleast_1d(np.asarray(each, np.complex64)) for each in responses]
    rows = [row for each in arrays if each.size for row in each.reshape(-1, each.shape[-1])]
    if not rows:
        raise ValueError("there is no response to save; a differential link estimates none")
    if not all(np.isfinite(row).all() for row in rows):
        raise ValueError("the responses must be finite")
    lines = [f"{sample_rate:.10g} {MEASURED_BAND * sample_rate:.10g}", *map(_line, rows)]
    write_whole(os.fspath(path), (HEADING + "\n".join(lines) + "\n").encode())
    return len(rows)
