# SPDX-License-Identifier: GPL-3.0-or-later
"""What `rx` shows while it runs."""

import json
import time
from typing import Any, TextIO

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
    if "lost_blocks" in status:
        amount = f"{status['bytes']:,} bytes, {status['lost_blocks']:,} blocks lost"
    else:
        needed = status["packets_needed"]
        amount = f"{100 * status['packets_held'] // max(needed, 1)}% of {needed:,} packets"
    stored = [f"{status['files']:,} files"] if "stored" in status else []
    return fitted_line([*stored, amount, *_signal_parts(status)])


def _stored_line(file: Fields) -> str:
    amount = f"{file['bytes']:,} bytes, hash verified"
    return f"{'Already had' if file['was_there'] else 'Stored'} {file['name']!r}: {amount}."


class StatusDisplay:
    """Shows a status on the terminal, and as a line of JSON when there is a new burst or file."""

    def __init__(self, bar: Any, output: TextIO, as_json: bool) -> None:
        self._bar, self._output, self._as_json = bar, output, as_json
        self._due, self._bursts, self._files, self._warned = 0.0, 0, 0, False

    def __call__(self, status: Fields) -> None:
        if status["dropped_bursts"] and not self._warned:
            self._bar.clear()
            complain("the decoder cannot keep up, and drops whole bursts")
            self._warned = True
        files = self.tell_of_files(status)
        if not files and (status["bursts"] in (0, self._bursts) or time.monotonic() < self._due):
            return
        self._due, self._bursts = time.monotonic() + NEWS_SECONDS, status["bursts"]
        if self._as_json:
            self._print(json.dumps(status | {"stored": files} if "stored" in status else status))
        if status["bursts"]:
            self._bar.set_description_str(_status_line(status))

    def tell_of_files(self, status: Fields) -> list[Fields]:
        """Returns those that a folder has got since the last call."""
        files: list[Fields] = status.get("stored", [])[self._files:]
        self._files += len(files)
        for file in [] if self._as_json else files:
            self._print(_stored_line(file))
        return files

    def _print(self, line: str) -> None:
        self._bar.clear()
        print(line, file=self._output, flush=True)
