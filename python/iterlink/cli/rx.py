# SPDX-License-Identifier: GPL-3.0-or-later
"""Receive a file from a radio or a recording. The bursts say which link they are."""

import argparse
import json
import math
import sys
from typing import Union

from ..devices.listening import Listener, Listening
from ..devices.radio import Radio
from ..flowgraphs.mailbox import Fields
from ..io.files import is_standard_output
from ..io.progress import progress_bar
from ..io.recording import Recording
from ..io.recording_kinds import find_recording
from . import radio_options as options
from .arguments import add_link_options
from .output import DONE, NOT_DELIVERED, complain
from .radio_options import Noted, positive
from .rx_status import StatusDisplay, signal_summary

TROUBLES = {
    "dropped_bursts": "the decoder could not keep up, and dropped {:,} whole bursts",
    "overflows": "the radio overflowed {:,} times",
    "newer_bursts": "{:,} bursts of a newer format were skipped",
    "absurd_headers": "{:,} bursts with absurd headers were skipped",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("target", metavar="OUT", help="where the file arrives, or - for standard output")
    where = parser.add_mutually_exclusive_group(required=True)
    options.add_device_options(where)
    where.add_argument(
        "--from", dest="recording", metavar="RECORDING",
        help="SigMF, WAV, raw, or - for standard input",
    )
    add("--format", action=Noted, metavar="TYPE", help="of raw samples: cf32, ci16, ci8 or cu8")
    add(
        "--centre-freq", type=positive, action=Noted, metavar="HZ",
        help="of a recording that does not say it; --freq is then the signal's",
    )
    add(
        "--rx-antennas",
        type=int,
        choices=range(1, 5),
        metavar="N",
        help="channels received (default 1)",
    )
    add(
        "--symbol-rate",
        type=positive,
        metavar="HZ",
        help="half the sender's --rate, if ours differs",
    )
    add("--live", action="store_true", help="drop bursts rather than hold a pipe up")
    add("--record", metavar="RECORDING", help="keep what is received, as SigMF")
    add("--timeout", type=positive, default=math.inf, metavar="S", help="give up after so long")
    add_link_options(parser)
    options.add_radio_options(parser)


def _source(arguments: argparse.Namespace) -> Union[Radio, Recording]:
    if arguments.recording is None:
        options.refuse_given(arguments, ("--format", "--centre-freq"), "to a radio")
        return options.radio_of(arguments, arguments.usrp)
    if arguments.channels:
        raise ValueError("--channels is for a radio; a raw recording takes --rx-antennas")
    options.refuse_given(arguments, options.DEVICE_OPTIONS, "to a recording")
    datatype = arguments.format and arguments.format.lower()
    return find_recording(
        arguments.recording, datatype, arguments.rx_antennas, arguments.rate, arguments.centre_freq
    )


def _listening(arguments: argparse.Namespace) -> Listening:
    source = _source(arguments)
    antennas, frequency = arguments.rx_antennas or len(arguments.channels or [0]), None
    if isinstance(source, Recording):
        antennas, frequency = source.format.channels, options.given_frequency(arguments)
    if arguments.record and all(map(is_standard_output, (arguments.record, arguments.target))):
        raise ValueError("OUT and --record cannot both be standard output")
    return Listening(
        source,
        options.channels_of(arguments, antennas),
        arguments.symbol_rate,
        frequency,
        arguments.live,
        arguments.record,
        arguments.timeout,
        dict(arguments.settings),
    )


def _describe(status: Fields, target: str, searched: bool) -> str:
    lines = [
        f"The file arrived whole: {status['bytes']:,} bytes in {target!r}, hash verified.",
        f"  link    {status['link']}, {status['bursts']:,} {status['waveform']} bursts",
        f"  signal  {signal_summary(status)}",
    ]
    if searched and status["symbol_rate"]:
        lines.append(
            f"  found   {status['symbol_rate']:,.0f} symbols a second,"
            f" {status['band_offset_hz']:+,.0f} Hz from the centre"
        )
    return "\n".join([*lines, f"  time    {status['seconds']:.2f} s"])


def _troubles(status: Fields) -> list[str]:
    troubles = [text.format(status[name]) for name, text in TROUBLES.items() if status[name]]
    if status["skipped_bursts"]:
        troubles.append(
            f"{status['skipped_bursts']:,} bursts were skipped: {status['skip_cause']}"
        )
    return troubles


def run(arguments: argparse.Namespace) -> int:
    how = _listening(arguments)
    taken = any(path and is_standard_output(path) for path in (arguments.target, arguments.record))
    output = sys.stderr if taken else sys.stdout
    with progress_bar(bar_format="{desc}", desc="listening") as bar:
        display = StatusDisplay(bar, output if arguments.json else None)
        listener = Listener(arguments.target, how, display)
        try:
            status = listener.listen()
        except KeyboardInterrupt:
            # A radio is listened to until the user gives up, and that is when to say why.
            bar.close()
            if isinstance(how.source, Radio) and (cause := listener.cause()):
                complain(f"the file has not arrived: {cause.text}")
            raise

    cause = None if status["whole"] else listener.cause()
    failure = None if status["whole"] else cause.text if cause else "the receiver did not stop"
    if arguments.json:
        verdict = {"failure": failure, "cause": cause and cause.name}
        print(json.dumps(status | verdict), file=output)
    elif not failure:
        print(_describe(status, arguments.target, listener.searched), file=output)
    lead = [f"the file did not get through: {failure}"] if failure else []
    if troubles := lead + _troubles(status):
        complain("; ".join(troubles))
    return NOT_DELIVERED if failure else DONE
