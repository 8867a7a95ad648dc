# SPDX-License-Identifier: GPL-3.0-or-later
"""Gathers what the display shows, in a way that can never hold a receiver up."""

from collections import deque
from typing import Optional

import numpy as np
from gnuradio import blocks, gr
from gnuradio.fft import logpwrfft

from ..flowgraphs.mailbox import Fields, MessageQueue, fields_of

FFT_SIZE = 1024
SPECTRA_A_SECOND = 40
BURSTS_KEPT = 1000
HISTORY = ("start", "snr_db", "checked", "failed", "bits", "bit_errors", "frequency_offset")


class DisplayFeed(MessageQueue):
    """No Python runs in the flowgraph: frame() fetches what has gathered since the last call.

    `sample_rate` is that of the spectrum's samples, and `burst_rate` that of the receiver's.
    They are in Hz, or None if unknown.
    """

    def __init__(self, sample_rate: Optional[float], burst_rate: Optional[float]) -> None:
        super().__init__()
        self._rates = {"sample_rate": sample_rate, "burst_rate": burst_rate}
        self._probe = blocks.probe_signal_vf(FFT_SIZE)
        self._history: deque[list[float]] = deque(maxlen=BURSTS_KEPT)
        self._burst: Fields = {}

    def watch_samples(self, flowgraph: gr.hier_block2, source: gr.basic_block) -> None:
        rate = self._rates["sample_rate"] or 1e6
        spectrum = logpwrfft.logpwrfft_c(
            rate, FFT_SIZE, 2, SPECTRA_A_SECOND, avg_alpha=0.1, average=True, shift=True
        )
        flowgraph.connect(source, spectrum, self._probe)

    def collect(self) -> None:
        for fields in map(fields_of, self.take()):
            if not all(name in fields for name in HISTORY):
                continue
            # A receiver starts its counts again when the link under test changes.
            if self._history and fields["checked"] < self._burst["checked"]:
                self._history.clear()
            self._history.append([fields[name] for name in HISTORY])
            self._burst |= fields

    def frame(self) -> Fields:
        """All that the plots need, as plain values and arrays."""
        self.collect()
        columns = np.array(self._history, float).reshape(-1, len(HISTORY)).T
        return self._rates | {
            "spectrum_db": np.array(self._probe.level()),
            "burst": dict(self._burst),
            "history": dict(zip(HISTORY, columns)),
        }
