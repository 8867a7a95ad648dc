# SPDX-License-Identifier: GPL-3.0-or-later
"""What `rx` shows while it runs."""

import json
import time
from typing import Any, Optional, TextIO

from ..flowgraphs.mailbox import Fields
from .output import complain, fitted_line

NEWS_SECONDS = 0.25


def rate_text(status: Fields, name: str) -> str:
    """Without an error, only a bound is known."""
    return f"{status[name]:.2e}" if status[name] else f"<{status[f'{name}_high']:.1e}"


def _packet_parts(status: Fields) -> list[str]:
    lost = status["lost_bursts"]
    return [
        f"{status['packets_kept']:,} of {status['packets_seen']:,} packets kept",
        *([f"{lost:,} of {lost + status['bursts']:,} bursts missed"] if lost else []),
    ]


def _signal_parts(status: Fields) -> list[str]:
    """The most important first."""
    hertz = status["carrier_offset_hz"]
    offset = f"{status['carrier_offset']:+.2%}" if hertz is None else f"{hertz:+,.0f} Hz"
    seconds = status["delay_spread_s"]
    spread = f"{seconds * 1e9:,.0f} ns" if seconds else f"{status['delay_spread']:.1f} samples"
    return [
        f"SNR {status['snr_db']:.1f} dB",
        *([] if "ber" in status else _packet_parts(status)),
        f"carrier {offset}",
        f"{status['mean_passes']:.1f} passes",
        *([f"delay spread {spread}"] if status["delay_spread"] else []),
        *(["spectrum inverted"] if status["inverted"] else []),
    ]


def signal_summary(status: Fields) -> str:
    return ", ".join(_signal_parts(status))


def _status_line(status: Fields) -> str:
    if "ber" in status:
        counts = f"{status['bursts']:,} bursts, {status['lost_bursts']:,} lost"
        rates = [f"{name.upper()} {rate_text(status, name)}" for name in ("ber", "fer")]
        level = f"Eb/N0 {status['ebn0_db']:.1f} dB"
        return fitted_line([counts, *rates, level, *_signal_parts(status)])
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
