# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes SigMF recordings."""

import json
import os
import secrets
from contextlib import ExitStack, closing
from typing import Any, Optional

from .. import iterlink_python as kit
from .files import OutputFile, is_standard_output
from .sigmf import DATA, META, stem_of


def takes_bare_samples(path: str) -> bool:
    """True for a pipe or a device, which has no room for metadata."""
    return is_standard_output(path) or (
        os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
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
        rescue = f"{stem_of(path)[-200:]}.{secrets.token_hex(3)}.partial.cf32" if heard else None
        bare = takes_bare_samples(path)
        self.path = path if bare else stem_of(path) + DATA
        self._channels, self._rate, self._frequency = channels, rate, frequency
        with ExitStack() as files:
            self.data = files.enter_context(closing(OutputFile(self.path, rescue)))
            self._meta = None if bare else OutputFile(stem_of(path) + META)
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
