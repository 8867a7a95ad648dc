# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings of samples: SigMF, and raw files or pipes."""

import itertools
import json
import math
import os
import secrets
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np

from .. import iterlink_python as kit
from .files import STANDARD_STREAM, OutputFile, is_standard_output, named_errors

META, DATA = ".sigmf-meta", ".sigmf-data"
RAW_TYPES = ("cf32", "ci16", "ci8", "cu8")
PROBED_TYPES = (*RAW_TYPES, "cf64", "cf32_be", "ci16_be")
MAX_META_BYTES = 1 << 26
# Two bursts of the usual length.
PROBE_SAMPLES = 300_000


def _stem(path: str) -> str:
    for ending in (META, DATA, ".sigmf"):
        if path.lower().endswith(ending):
            return path[: -len(ending)]
    return path


@dataclass(frozen=True)
class Recording:
    """`samples` is how many the metadata promises, if it says."""

    path: str
    datatype: str
    channels: int
    rate: Optional[float]
    samples: int = 0

    @property
    def format(self) -> kit.sample_format:
        return kit.sample_format(self.datatype, self.channels)

    def truncation(self, size: int) -> Optional[str]:
        """What is wrong with a file of this many bytes."""
        samples, spare = divmod(size, self.format.item_bytes)
        if samples < self.samples:
            return f"{self.path!r} is truncated: it has {samples:,} of {self.samples:,} samples"
        if spare:
            return f"{self.path!r} is truncated or not {self.datatype}: it ends inside a sample"
        return None

    def true_format(self) -> Optional[str]:
        """The format in which the file's start holds the cleanest bursts, if any does."""
        if not os.path.isfile(self.path):
            return None
        start = np.fromfile(self.path, np.uint8, 64 * PROBE_SAMPLES)
        found = {}
        for datatype, channels in itertools.product(PROBED_TYPES, (1, 2, 4)):
            other = kit.sample_format(datatype, channels)
            if (
                snr_db := other._best_snr_db(start[: PROBE_SAMPLES * other.item_bytes])
            ) is not None:
                found[f"{datatype} with {channels} channel{'s' * (channels > 1)}"] = snr_db
        # A wrong format can keep enough of the signal for a header.
        return max(found, key=found.__getitem__) if found else None


def _field(fields: Any, name: str, kinds: tuple[type, ...], default: Any) -> Any:
    value = fields.get(name, default) if isinstance(fields, dict) else default
    if isinstance(value, float) and float not in kinds and value.is_integer():
        value = int(value)  # MATLAB and others know only one kind of number
    if value is not default and (isinstance(value, bool) or not isinstance(value, kinds)):
        raise ValueError(f"{name} must not be {value!r}")
    return value


def _with_ending(stem: str, ending: str) -> str:
    """Some file systems have turned it into capitals."""
    capitals = stem + ending.upper()
    return (
        capitals
        if os.path.exists(capitals) and not os.path.exists(stem + ending)
        else stem + ending
    )


def _parsed(text: bytes) -> Any:
    """All that we read is ASCII, so any code page will do, and any case."""
    return json.loads(
        text.decode(json.detect_encoding(text), "replace"),
        object_pairs_hook=lambda pairs: {name.strip().lower(): value for name, value in pairs},
    )


def _described(data_path: str, meta: Any) -> Recording:
    fields = _field(meta, "global", (dict,), {})
    if "core:datatype" not in fields:
        raise ValueError("it has no core:datatype under global")
    if any(_field(each, "core:header_bytes", (int,), 0) for each in meta.get("captures") or ()):
        raise ValueError("core:header_bytes is not supported")
    ends = [
        _field(each, "core:sample_start", (int,), 0) + _field(each, "core:sample_count", (int,), 0)
        for each in _field(meta, "annotations", (list,), [])
    ]
    channels = _field(fields, "core:num_channels", (int,), 1)
    rate = _field(fields, "core:sample_rate", (int, float), None)
    if not 1 <= channels <= 4:
        raise ValueError(f"core:num_channels must be from 1 to 4, not {channels}")
    if rate is not None and not 0 < float(rate) < math.inf:
        raise ValueError(f"core:sample_rate must be above 0, not {rate}")
    datatype = _field(fields, "core:datatype", (str,), "").strip().lower()
    kit.sample_format(datatype)
    promised = max(ends, default=0) - _field(fields, "core:offset", (int,), 0)
    return Recording(data_path, datatype, channels, rate, promised)


def find_recording(
    path: str, datatype: Optional[str], channels: Optional[int], rate: Optional[float]
) -> Recording:
    """SigMF by any of its names, else raw. What is given overrides the metadata."""
    stem = _stem(path)
    found = Recording(path, os.path.splitext(path)[1][1:].lower(), 1, None)
    if path.lower().endswith(".sigmf") and os.path.isfile(path):
        raise ValueError(f"{path!r} is a SigMF archive; unpack it with tar first")
    meta_path = path if path.lower().endswith(META) else _with_ending(stem, META)
    if meta_path == path or os.path.exists(meta_path):
        with named_errors("read", meta_path), open(meta_path, "rb") as file:
            text = file.read(MAX_META_BYTES)
        try:
            found = _described(_with_ending(stem, DATA), _parsed(text))
        except (ValueError, TypeError, OverflowError, RecursionError) as error:
            raise ValueError(f"{meta_path!r} is not usable SigMF: {error}") from None
    elif not datatype and found.datatype not in RAW_TYPES:
        if path != STANDARD_STREAM:
            with named_errors("read", path):
                os.stat(path)
        raise ValueError(f"{path!r} has no SigMF metadata, so give its --format")
    return Recording(
        found.path,
        datatype or found.datatype,
        channels or found.channels,
        rate or found.rate,
        0 if datatype or channels else found.samples,
    )


class RecordingWriter:
    """cf32 SigMF, which appears only on commit(). A pipe or a device gets the bare samples.

    What was `heard` cannot be heard again, and is left as a raw recording if the run fails.
    """

    def __init__(
        self,
        path: str,
        channels: int,
        rate: float,
        frequency: Optional[float],
        heard: bool = False,
    ) -> None:
        rescue = f"{_stem(path)[-200:]}.{secrets.token_hex(3)}.partial.cf32" if heard else None
        bare = is_standard_output(path) or (
            os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
        )
        self.path = path if bare else _stem(path) + DATA
        self._channels, self._rate, self._frequency = channels, rate, frequency
        with ExitStack() as files:
            self.data = files.enter_context(closing(OutputFile(self.path, rescue)))
            self._meta = None if bare else OutputFile(_stem(path) + META)
            files.pop_all()

    @property
    def samples(self) -> int:
        return self.data.written // (8 * self._channels)

    def commit(self, description: str) -> None:
        self.data.flush(self.data.written)
        if self._meta is None:
            return
        tuned: Any = {} if self._frequency is None else {"core:frequency": self._frequency}
        meta = {
            "global": {
                "core:datatype": "cf32_le",
                "core:sample_rate": self._rate,
                "core:num_channels": self._channels,
                "core:version": "1.0.0",
                "core:recorder": f"gr-iterlink {kit.__version__}",
                "core:description": description,
            },
            "captures": [{"core:sample_start": 0, **tuned}],
            "annotations": [{"core:sample_start": 0, "core:sample_count": self.samples}],
        }
        self._meta.write(json.dumps(meta, indent=2).encode() + b"\n")
        self._meta.flush(self._meta.written)
        self.data.commit()
        self._meta.commit()

    def close(self) -> None:
        self.data.close()
        if self._meta is not None:
            self._meta.close()
