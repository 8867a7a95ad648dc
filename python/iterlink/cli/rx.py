# SPDX-License-Identifier: GPL-3.0-or-later
"""Receive a file from a USRP or a recording. The bursts say which link they are."""

import argparse
import json
import math
import os
import sys
import time
from typing import Any, Optional, TextIO

from ..devices.listening import Listening, listen
from ..flowgraphs.mailbox import Fields
from ..io.files import is_standard_output
from ..io.progress import progress_bar
from ..io.recordings import Recording, find_recording
from .arguments import add_link_options
from .output import DONE, NOT_DELIVERED, complain
from .radio_options import add_radio_options, channels_of, positive, radio_of

NEWS_SECONDS = 0.25
TROUBLES = {
    "dropped_bursts": "the decoder could not keep up, and dropped {:,} whole bursts",
    "overflows": "the USRP overflowed {:,} times",
    "newer_bursts": "{:,} bursts of a newer format were skipped",
    "absurd_headers": "{:,} bursts with absurd headers were skipped",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("target", metavar="OUT", help="where the file arrives, or - for standard output")
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--usrp", metavar="ARGS", help="UHD's device arguments")
    where.add_argument(
        "--from", dest="recording", metavar="RECORDING", help="SigMF, raw, or - for standard input"
    )
    add("--format", metavar="TYPE", help="of a raw recording: cf32, ci16, ci8 or cu8")
    add(
        "--rx-antennas",
        type=int,
        choices=range(1, 5),
        metavar="N",
        help="channels heard (default 1)",
    )
    add(
        "--symbol-rate",
        type=positive,
        metavar="HZ",
        help="half the sender's --rate, if ours differs",
    )
    add("--live", action="store_true", help="drop bursts rather than hold a pipe up")
    add("--record", metavar="RECORDING", help="keep what is heard, as SigMF")
    add("--timeout", type=positive, default=math.inf, metavar="S", help="give up after so long")
    add_link_options(parser)
    add_radio_options(parser)


def _listening(arguments: argparse.Namespace) -> Listening:
    source: Any = radio_of(arguments, arguments.usrp)
    antennas = arguments.rx_antennas or len(arguments.channels or [0])
    if arguments.recording is not None:
        if arguments.channels:
            raise ValueError("--channels is for a USRP; a raw recording takes --rx-antennas")
        datatype = arguments.format and arguments.format.lower()
        source = find_recording(
            arguments.recording, datatype, arguments.rx_antennas, arguments.rate
        )
        antennas = source.format.channels
    if arguments.record and all(map(is_standard_output, (arguments.record, arguments.target))):
        raise ValueError("OUT and --record cannot both be standard output")
    return Listening(
        source,
        channels_of(arguments, antennas),
        arguments.symbol_rate,
        arguments.live,
        arguments.record,
        arguments.timeout,
        dict(arguments.settings),
    )


def _signal(status: Fields) -> str:
    hertz = status["carrier_offset_hz"]
    offset = f"{status['carrier_offset']:+.2%}" if hertz is None else f"{hertz:+,.0f} Hz"
    lost = status["lost_bursts"]
    missed = f", {lost:,} of {lost + status['bursts']:,} bursts missed" if lost else ""
    return (
        f"SNR {status['snr_db']:.1f} dB, carrier {offset}, {status['mean_passes']:.1f} passes,"
        f" {status['packets_kept']:,} of {status['packets_seen']:,} packets kept{missed}"
    )


class _News:
    """Shows a status on the terminal, and as a line of JSON when there is a new burst."""

    def __init__(self, bar: Any, lines: Optional[TextIO]) -> None:
        self._bar, self._lines = bar, lines
        self._due, self._bursts, self._warned = 0.0, 0, False

    def __call__(self, status: Fields) -> None:
        if status["dropped_bursts"] and not self._warned:
            complain("the decoder cannot keep up, and drops whole bursts")
            self._warned = True
        if status["bursts"] == self._bursts or time.monotonic() < self._due:
            return
        self._due, self._bursts = time.monotonic() + NEWS_SECONDS, status["bursts"]
        self._bar.set_description_str(
            f"{status['bytes']:,} bytes, next block {status['block_progress']:.0%}, "
            + _signal(status)
        )
        if self._lines:
            print(json.dumps(status), file=self._lines, flush=True)


def _failure(status: Fields, source: object) -> str:
    if isinstance(source, Recording):
        heard = status["bursts"] + status["newer_bursts"] + status["absurd_headers"]
        if not heard and (truth := source.true_format()):
            raise ValueError(
                f"{source.path!r} is mislabelled: it is {truth},"
                f" not {source.datatype} with {source.channels}"
            )
        if os.path.isfile(source.path) and (
            cut := source.truncation(os.stat(source.path).st_size)
        ):
            return cut
    if status["packets_seen"]:
        return f"too few packets arrived from {status['bursts']:,} bursts ({_signal(status)})"
    if status["bursts"] + status["newer_bursts"] + status["absurd_headers"]:
        return "no burst could be used"
    return "no burst was found; check the frequency, the rate and the format"


def run(arguments: argparse.Namespace) -> int:
    how = _listening(arguments)
    taken = any(path and is_standard_output(path) for path in (arguments.target, arguments.record))
    output = sys.stderr if taken else sys.stdout
    with progress_bar(bar_format="{desc}", desc="listening") as bar:
        status = listen(arguments.target, how, _News(bar, output if arguments.json else None))

    failure = None if status["whole"] else _failure(status, how.source)
    troubles = [text.format(status[name]) for name, text in TROUBLES.items() if status[name]]
    if status["skipped_bursts"]:
        troubles.append(
            f"{status['skipped_bursts']:,} bursts were skipped: {status['skip_cause']}"
        )
    if arguments.json:
        print(json.dumps(status | {"failure": failure}), file=output)
    elif not failure:
        print(
            f"The file arrived whole: {status['bytes']:,} bytes in {arguments.target!r},"
            f" hash verified.\n  link    {status['link']}, {status['bursts']:,} bursts\n"
            f"  signal  {_signal(status)}\n  time    {status['seconds']:.2f} s",
            file=output,
        )
    if failure:
        troubles.insert(0, f"the file did not get through: {failure}")
    if troubles:
        complain("; ".join(troubles))
    return NOT_DELIVERED if failure else DONE
