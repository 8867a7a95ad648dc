# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds out what kind of recording a path names."""

import os
from dataclasses import replace
from typing import Optional

from .files import STANDARD_STREAM, named_errors
from .recording import Recording
from .recording_names import DATATYPES, described_by_name
from .sigmf import find_sigmf
from .wav import find_wav


def _described(path: str) -> Recording:
    if path == STANDARD_STREAM:
        return Recording(path, "")
    if sigmf := find_sigmf(path):
        return sigmf
    with named_errors("read", path):
        os.stat(path)
    named = described_by_name(path)
    if not (wav := find_wav(path)):
        return named
    # The header's field has 32 bits.
    fits_header = (named.frequency or 0) < 2**32
    frequency = fits_header and wav.frequency or named.frequency
    return replace(wav, frequency=frequency, captures=wav.captures or named.captures)


def find_recording(
    path: str,
    datatype: Optional[str] = None,
    channels: Optional[int] = None,
    rate: Optional[float] = None,
    frequency: Optional[float] = None,
) -> Recording:
    """SigMF, WAV, or raw samples. What is given overrides the header and the name."""
    found = _described(path)
    if not datatype and not found.datatype:
        truth = replace(found, datatype="cf32").true_format()
        hint = f"; its packets decode as {truth[0]}" if truth else ""
        raise ValueError(f"{path!r} does not say what its samples are, so give its --format{hint}")
    return replace(
        found,
        datatype=DATATYPES.get(datatype, datatype) if datatype else found.datatype,
        channels=channels or found.channels,
        rate=rate or found.rate,
        frequency=frequency or found.frequency,
        is_retuned=found.is_retuned and not frequency,
        captures=tuple(
            replace(each, frequency=frequency or each.frequency) for each in found.captures
        ),
        samples=0 if datatype or channels else found.samples,
    )
