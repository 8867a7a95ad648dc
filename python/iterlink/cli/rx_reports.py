# SPDX-License-Identifier: GPL-3.0-or-later
"""What `rx` says when it has ended."""

from ..flowgraphs.mailbox import Fields
from .rx_status import signal_summary

TROUBLES = {
    "dropped_bursts": "the decoder could not keep up, and dropped {:,} whole bursts",
    "overflows": "the radio overflowed {:,} times",
    "newer_bursts": "{:,} bursts of a newer format were skipped",
    "absurd_headers": "{:,} bursts with absurd headers were skipped",
    "newer_pdus": "{:,} packets of a newer format were skipped",
    "unusable_packets": "{:,} stream packets of a newer format were skipped",
    "foreign_pdus": "{:,} packets were not a stream's, but a pdu_transmitter's or a tunnel's",
    "first_block": "the stream's first {:,} blocks were missed",
    "abandoned_files": "the packets of {:,} unfinished files were deleted, to keep those of 64",
    "link_changes": "the link changed {:,} times, and the counts are those of the last one",
}
MOST_PASSES_SHOWN = 8


def _arrival(status: Fields, target: str) -> str:
    amount = f"{status['bytes']:,} bytes"
    if "stored" in status:
        count = status["files"]
        return f"{count:,} file{'s' * (count > 1)} arrived whole in {target!r}."
    if "whole" in status:
        return f"The file arrived whole: {amount} in {target!r}, hash verified."
    return f"The stream gave {amount} to {target!r}, in {status['blocks']:,} verified blocks."


def _delivery_lines(status: Fields, target: str) -> list[str]:
    """The packets of an earlier run can complete a file without any burst."""
    if not status["bursts"]:
        return [_arrival(status, target)]
    return [
        _arrival(status, target),
        f"  link    {status['link']}, {status['bursts']:,} {status['waveform']} bursts",
        f"  signal  {signal_summary(status)}",
    ]


def _passes_line(rates: list[float]) -> str:
    """It ends where the errors no longer change."""
    while len(rates) > 1 and rates[-1] == rates[-2]:
        rates = rates[:-1]
    shown = [f"{number + 1}: {rate:.1e}" for number, rate in enumerate(rates)]
    if len(shown) > MOST_PASSES_SHOWN:
        shown[MOST_PASSES_SHOWN - 1:-1] = ["..."]
    return f"  passes  BER after {', '.join(shown)}"


def _test_lines(status: Fields) -> list[str]:
    def counted(name: str, unit: str) -> str:
        low, high = status[f"{name}_low"], status[f"{name}_high"]
        interval = f"({low:.1e} to {high:.1e})"
        rate = f"{status[name]:.2e} {interval}" if status[name] else f"below {high:.1e}"
        return f"{rate}: {status[f'{unit}_errors']:,} of {status[f'{unit}s']:,} {unit}s"

    link = status["link"] + " (uplink)" * status["uplink"]
    bursts = [f"{status['bursts']:,} found", f"{status['lost_bursts']:,} lost"] + [
        f"{status[f'{kind}_bursts']:,} {text}"
        for kind, text in (("repeated", "repeated"), ("unheard", "unheard"))
        if status[f"{kind}_bursts"]
    ]
    levels = ", ".join(f"{rate:.1e}" for rate in status["ber_by_level"])
    return [
        f"Counted the errors of {link} on {status['waveform']},"
        f" at Eb/N0 {status['ebn0_db']:.2f} dB. Intervals are 95%.",
        f"  bursts  {', '.join(bursts)}",
        f"  BER     {counted('ber', 'bit')}, over the bursts found",
        f"  FER     {counted('fer', 'frame')}, with the lost bursts",
        f"  before  BER {status['raw_ber']:.2e} before decoding, EVM {status['evm']:.1%}",
        *([_passes_line(status["ber_by_pass"])] if len(status["ber_by_pass"]) > 1 else []),
        *([f"  levels  BER {levels}"] if levels else []),
        f"  signal  {signal_summary(status)}",
    ]


def describe(status: Fields, target: str, searched: bool) -> str:
    lines = _test_lines(status) if "ber" in status else _delivery_lines(status, target)
    if searched and status["symbol_rate"]:
        lines.append(
            f"  found   {status['symbol_rate']:,.0f} symbols a second,"
            f" {status['band_offset_hz']:+,.0f} Hz from the centre"
        )
    if status["burst_datetime"]:
        lines.append(f"  heard   until {status['burst_datetime']}")
    return "\n".join([*lines, f"  time    {status['seconds']:.2f} s"])


def troubles(status: Fields) -> list[str]:
    found = [text.format(status[name]) for name, text in TROUBLES.items() if status.get(name)]
    if others := status.get("other_packets"):
        whose = "file" if "whole" in status else f"sender, number {status['other_sender']},"
        found.append(f"{others:,} packets of another {whose} were left out")
    if unwritten := status.get("unwritten_datagrams"):
        found.append(f"{unwritten:,} datagrams could not be sent: {status['write_error']}")
    if status["skipped_bursts"]:
        found.append(f"{status['skipped_bursts']:,} bursts were skipped: {status['skip_cause']}")
    return found
