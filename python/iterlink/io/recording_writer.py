# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes SigMF recordings."""

import json
import secrets
from contextlib import ExitStack, closing
from typing import Any, Optional, Sequence

from .. import iterlink_python as kit
from .files import OutputFile, is_pipe_or_device
from .overlaps import Named
from .sigmf import DATA, META, stem_of
from .timeline import Capture

PIPE_BYTES = 1 << 20
EXTENSION = {"name": "iterlink", "version": "1.0.0", "optional": True}


def files_of_recording(name: str, path: Optional[str]) -> list[Named]:
    """Those that a RecordingWriter would write."""
    if not path or is_pipe_or_device(path):
        return [(name, path)]
    return [(name, stem_of(path) + ending) for ending in (DATA, META)]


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
        rescue = f"{stem_of(path)[-200:]}.{secrets.token_hex(3)}.partial.cf32" if heard else None
        bare = is_pipe_or_device(path)
        self.path = path if bare else stem_of(path) + DATA
        self._channels, self._rate, self._frequency = channels, rate, frequency
        self._marks: list[tuple[int, int, dict[str, Any]]] = []
        with ExitStack() as files:
            self.data = files.enter_context(closing(OutputFile(self.path, rescue)))
            self.data.widen(PIPE_BYTES)
            self._meta = None if bare else OutputFile(stem_of(path) + META)
            files.pop_all()

    @property
    def samples(self) -> int:
        return self.data.written // (8 * self._channels)

    def mark(self, start: int, length: int, burst: dict[str, Any]) -> None:
        """Gives a burst an annotation, with what its receiver's port `bursts` says of it."""
        if self._meta is not None:
            self._marks.append((start, length, burst))

    def _annotations(self) -> list[dict[str, Any]]:
        """Without bursts, one covers all samples, so that a reader can tell a truncated file."""
        found = []
        for start, length, burst in sorted(self._marks, key=lambda mark: mark[0]):
            first, end = max(start, 0), min(start + length, self.samples)
            if first < end:
                found.append({
                    "core:sample_start": first,
                    "core:sample_count": end - first,
                    "core:label": f"{burst['link'] or 'burst'} {burst['number']}",
                    "core:comment": f"{burst['content']} on {burst['waveform']},"
                    f" SNR {burst['snr_db']:.1f} dB",
                    **{f"iterlink:{name}": burst[name] for name in sorted(burst)},
                })
        return found or [{"core:sample_start": 0, "core:sample_count": self.samples}]

    def _captures(self, known: Sequence[Capture]) -> list[dict[str, Any]]:
        runs = {0: Capture(0)} | {run.sample: run for run in known if run.sample <= self.samples}
        fields = (
            {
                "core:sample_start": run.sample,
                "core:frequency": self._frequency if run.frequency is None else run.frequency,
                "core:datetime": run.time,
            }
            for run in runs.values()
        )
        return [{name: each[name] for name in each if each[name] is not None} for each in fields]

    def commit(self, description: str, captures: Sequence[Capture] = ()) -> None:
        self.data.flush(self.data.written)
        if self._meta is None:
            return
        meta = {
            "global": {
                "core:datatype": "cf32_le",
                "core:sample_rate": self._rate,
                "core:num_channels": self._channels,
                "core:version": "1.0.0",
                "core:recorder": f"gr-iterlink {kit.__version__}",
                "core:description": description,
                **({"core:extensions": [EXTENSION]} if self._marks else {}),
            },
            "captures": self._captures(captures),
            "annotations": self._annotations(),
        }
        self._meta.write(json.dumps(meta, indent=2).encode() + b"\n")
        self._meta.flush(self._meta.written)
        self.data.commit()
        self._meta.commit()

    def close(self) -> None:
        self.data.close()
        if self._meta is not None:
            self._meta.close()
