# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the headers of WAV and RF64 files, whose left and right channels are I and Q.

Python's `wave` knows neither floats, nor RF64, nor the chunk that holds the frequency.
"""

import os
import re
import struct
from contextlib import suppress
from datetime import datetime, timezone
from typing import IO, Iterator, Optional

from .files import named_errors
from .recording import Recording
from .timeline import Capture, text_of

PCM, FLOAT, EXTENSIBLE = 1, 3, 0xFFFE
DATATYPES = {
    (PCM, 8): "cu8", (PCM, 16): "ci16", (PCM, 24): "ci24", (PCM, 32): "ci32",
    (FLOAT, 32): "cf32", (FLOAT, 64): "cf64",
}
UNKNOWN_SIZE = 0xFFFFFFFF
MOST_CHUNKS, MOST_CHUNK_BYTES = 64, 1 << 16


def _chunks(file: IO[bytes], file_bytes: int) -> Iterator[tuple[bytes, int, int]]:
    """The name, start and size of each. A recorder that was killed has left a size of 0."""
    start, long_size = 12, 0
    for _ in range(MOST_CHUNKS):
        if start + 8 > file_bytes:
            return
        file.seek(start)
        name, size = struct.unpack("<4sI", file.read(8))
        start += 8
        if name == b"ds64":
            (long_size,) = struct.unpack("<8xQ", file.read(16))
        if name == b"data" and size in (0, UNKNOWN_SIZE):
            size = long_size or file_bytes - start
        elif name == b"data" and file_bytes - start - size >= 1 << 32:
            size += (file_bytes - start - size) >> 32 << 32  # the field has wrapped round
        yield name, start, size
        start += size + size % 2


def _centre_frequency(auxi: bytes) -> Optional[float]:
    """Behind two times of 16 bytes, or in SDR Console's XML."""
    if auxi.lstrip(b"\xff\xfe").startswith(b"<"):
        found = re.search(rb'RadioCenterFreq="(\d+)"', auxi.replace(b"\0", b""))
        return float(found[1]) if found else None
    with suppress(struct.error):
        return float(struct.unpack_from("<I", auxi, 32)[0]) or None
    return None


def _captures(auxi: bytes) -> tuple[Capture, ...]:
    """The first of the two times is the start, in UTC and as Windows' SYSTEMTIME."""
    with suppress(struct.error, ValueError):
        year, month, day, hour, minute, second, milli = struct.unpack_from("<2H2x5H", auxi)
        start = datetime(year, month, day, hour, minute, second, 1000 * milli, timezone.utc)
        return (Capture(0, text_of(start)),)
    return ()


def _described(path: str, file: IO[bytes]) -> Recording:
    file_bytes = os.fstat(file.fileno()).st_size
    chunks = {name: (start, size) for name, start, size in [*_chunks(file, file_bytes)][::-1]}

    def content(name: bytes) -> bytes:
        start, size = chunks.get(name, (0, 0))
        file.seek(start)
        return file.read(min(size, MOST_CHUNK_BYTES))

    for name in (b"fmt ", b"data"):
        if name not in chunks:
            raise ValueError(f"it has no {name.decode().strip()} chunk")
    kind, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", content(b"fmt "))
    if kind == EXTENSIBLE:
        (kind,) = struct.unpack_from("<H", content(b"fmt "), 24)
    if (kind, bits) not in DATATYPES:
        raise ValueError(f"its samples are of format {kind} with {bits} bits, not PCM or float")
    if channels not in (2, 4, 6, 8):
        raise ValueError(f"I and Q need 2 channels for each antenna, and it has {channels}")
    start, size = chunks[b"data"]
    return Recording(
        path,
        DATATYPES[kind, bits],
        channels // 2,
        float(rate) or None,
        _centre_frequency(content(b"auxi")),
        samples=size // (channels * bits // 8),
        headers=((0, start),),
        trailing_bytes=max(0, file_bytes - start - size),
        captures=_captures(content(b"auxi")),
    )


def find_wav(path: str) -> Optional[Recording]:
    """By its first bytes, whatever its name."""
    if not os.path.isfile(path):
        return None
    with named_errors("read", path), open(path, "rb") as file:
        start = file.read(12)
        if start[:4] not in (b"RIFF", b"RF64", b"BW64") or start[8:] != b"WAVE":
            return None
        try:
            return _described(path, file)
        except (ValueError, struct.error) as error:
            cause = error if isinstance(error, ValueError) else "its header is cut short"
            raise ValueError(f"{path!r} is not a usable WAV file: {cause}") from None
