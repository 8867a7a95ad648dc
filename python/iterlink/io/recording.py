# SPDX-License-Identifier: GPL-3.0-or-later
"""Where a recording's samples lie, and a reader of just those bytes."""

import itertools
import os
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import IO, Iterator, Optional, Union

import numpy as np

from .. import iterlink_python as kit
from .archives import Archive, archive_errors
from .files import InputFile, named_errors
from .overlaps import Named
from .timeline import Capture

PROBED_TYPES = ("cf32", "ci16", "ci8", "cu8", "cf64", "cf32_be", "ci16_be")
# Two bursts of the usual length.
PROBE_SAMPLES = 300_000


@dataclass(frozen=True)
class Recording:
    """`samples` is how many the metadata promises, if it says. `frequency` is the centre's.

    Each of `headers` is the index of a sample, and the bytes before it that are no samples.
    `member` is the file inside an archive. `unread_time` is a text that should have been a time.
    """

    path: str
    datatype: str
    channels: int = 1
    rate: Optional[float] = None
    frequency: Optional[float] = None
    samples: int = 0
    headers: tuple[tuple[int, int], ...] = ()
    trailing_bytes: int = 0
    member: Optional[str] = None
    is_retuned: bool = False
    metadata_path: Optional[str] = None
    captures: tuple[Capture, ...] = ()
    unread_time: Optional[str] = None

    @property
    def files(self) -> list[Named]:
        return [("the recording", self.path), ("the recording", self.metadata_path)]

    @property
    def format(self) -> kit.sample_format:
        return kit.sample_format(self.datatype, self.channels)

    @property
    def can_be_read_again(self) -> bool:
        return self.path != "-" and os.path.isfile(self.path)

    def open(self) -> Union[InputFile, "SampleReader"]:
        if self.headers or self.trailing_bytes or self.member:
            return SampleReader(self)
        return InputFile(self.path, limited=False)

    def truncation(self) -> Optional[str]:
        """What is wrong with the size of the file."""
        if not self.can_be_read_again:
            return None
        with closing(self.open()) as file:
            samples, spare = divmod(file.size or 0, self.format.item_bytes)
        if samples < self.samples:
            return f"{self.path!r} is truncated: it has {samples:,} of {self.samples:,} samples"
        if spare:
            return f"{self.path!r} is truncated or not {self.datatype}: it ends inside a sample"
        return None

    def true_format(self) -> Optional[tuple[str, int]]:
        """The data type and the channels in which most packets of the file's start decode."""
        if not self.can_be_read_again:
            return None
        start = bytearray()
        with closing(self.open()) as file:
            while chunk := file.read(64 * PROBE_SAMPLES - len(start)):
                start += chunk
        values = np.frombuffer(start, np.uint8)
        found = {}
        for datatype, channels in itertools.product(PROBED_TYPES, (1, 2, 4)):
            other = kit.sample_format(datatype, channels)
            if packets := other._valid_packets(values[: PROBE_SAMPLES * other.item_bytes]):
                found[datatype, channels] = packets
        return max(found, key=found.__getitem__) if found else None


class SampleReader:
    """Reads like an InputFile, but skips what is not samples."""

    def __init__(self, recording: Recording) -> None:
        self.path = recording.path
        with ExitStack() as files, named_errors("read", self.path), archive_errors(self.path):
            self._file = files.enter_context(open(self.path, "rb"))
            self._stream: IO[bytes] = self._file
            end = os.fstat(self._file.fileno()).st_size
            if recording.member:
                archive = files.enter_context(closing(Archive(self._file)))
                self._stream = files.enter_context(archive.open(recording.member))
                end = archive.sizes[recording.member]
            self._files = files.pop_all()
        self._ranges = list(self._ranges_of(recording, end - recording.trailing_bytes))[::-1]
        self.size: Optional[int] = sum(stop - start for start, stop in self._ranges)

    @staticmethod
    def _ranges_of(recording: Recording, end: int) -> Iterator[tuple[int, int]]:
        start = skipped = 0
        for sample, header_bytes in (*recording.headers, (max(end, 0), 0)):
            stop = min(sample * recording.format.item_bytes + skipped, end)
            if start < stop:
                yield start, stop
            start, skipped = stop + header_bytes, skipped + header_bytes

    def fileno(self) -> int:
        return self._file.fileno()

    def read(self, most: int) -> bytes:
        if not self._ranges:
            return b""
        start, stop = self._ranges.pop()
        with named_errors("read", self.path), archive_errors(self.path):
            self._stream.seek(start)
            data = self._stream.read(min(most, stop - start))
        if start + len(data) < stop:
            self._ranges.append((start + len(data), stop))
        return data

    def close(self) -> None:
        self._files.close()
