# SPDX-License-Identifier: GPL-3.0-or-later
"""What `rx` shows while it runs."""

import json
import time
from typing import Any, Optional, TextIO

from ..flowgraphs.mailbox import Fields
from .output import complain, fitted_line

NEWS_SECONDS = 0.25


def _signal_parts(status: Fields) -> list[str]:
    """The most important first."""
    hertz, lost = status["carrier_offset_hz"], status["lost_bursts"]
    offset = f"{status['carrier_offset']:+.2%}" if hertz is None else f"{hertz:+,.0f} Hz"
    seconds = status["delay_spread_s"]
    spread = f"{seconds * 1e9:,.0f} ns" if seconds else f"{status['delay_spread']:.1f} samples"
    return [
        f"SNR {status['snr_db']:.1f} dB",
        f"{status['packets_kept']:,} of {status['packets_seen']:,} packets kept",
        *([f"{lost:,} of {lost + status['bursts']:,} bursts missed"] if lost else []),
        f"carrier {offset}",
        f"{status['mean_passes']:.1f} passes",
        *([f"delay spread {spread}"] if status["delay_spread"] else []),
        *(["spectrum inverted"] if status["inverted"] else []),
    ]


def signal_summary(status: Fields) -> str:
    return ", ".join(_signal_parts(status))


def _status_line(status: Fields) -> str:
    blocks = (
        f"{status['lost_blocks']:,} blocks lost"
        if "lost_blocks" in status
        else f"next block {status['block_progress']:.0%}"
    )
    return fitted_line([f"{status['bytes']:,} bytes, {blocks}", *_signal_parts(status)])


class StatusDisplay:
    """Shows a status on the terminal, and as a line of JSON when there is a new burst."""

    def __init__(self, bar: Any, lines: Optional[TextIO]) -> None:
        self._bar, self._lines = bar, lines
        self._due, self._bursts, self._warned = 0.0, 0, False

    def __call__(self, status: Fields) -> None:
        if status["dropped_bursts"] and not self._warned:
            self._bar.clear()
            complain("the decoder cannot keep up, and drops whole bursts")
            self._warned = True
        if status["bursts"] in (0, self._bursts) or time.monotonic() < self._due:
            return
        self._due, self._bursts = time.monotonic() + NEWS_SECONDS, status["bursts"]
        if self._lines:
            self._bar.clear()
            print(json.dumps(status), file=self._lines, flush=True)
        self._bar.set_description_str(_status_line(status))
