# SPDX-License-Identifier: GPL-3.0-or-later
"""Receive a file or a live stream from a radio or a recording. Bursts say their link."""

import argparse
import json
import math
import sys
from typing import Optional, TextIO, Union

from ..devices.deliveries import FileDelivery, StreamDelivery
from ..devices.diagnosis import Cause
from ..devices.listening import Listener, Listening
from ..devices.radio import Radio
from ..flowgraphs.mailbox import Fields
from ..io.files import is_standard_output
from ..io.live import is_udp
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
    "newer_pdus": "{:,} packets of a newer format were skipped",
    "unusable_packets": "{:,} stream packets of a newer format were skipped",
    "foreign_pdus": "{:,} packets were not a stream's, but a pdu_transmitter's or a tunnel's",
    "first_block": "the stream's first {:,} blocks were missed",
    "lost_blocks": "{:,} blocks were lost, so the stream has gaps",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "target", metavar="OUT",
        help="where the file arrives, - for standard output, or udp://HOST:PORT for a stream",
    )
    add("--stream", action="store_true", help="write a live stream as it comes")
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
    amount = f"{status['bytes']:,} bytes"
    lines = [
        f"The file arrived whole: {amount} in {target!r}, hash verified."
        if "whole" in status
        else f"The stream gave {amount} to {target!r}, in {status['blocks']:,} verified blocks.",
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
    troubles = [text.format(status[name]) for name, text in TROUBLES.items() if status.get(name)]
    if unwritten := status.get("unwritten_datagrams"):
        troubles.append(f"{unwritten:,} datagrams could not be sent: {status['write_error']}")
    if status["skipped_bursts"]:
        troubles.append(
            f"{status['skipped_bursts']:,} bursts were skipped: {status['skip_cause']}"
        )
    return troubles


def _tell(
    arguments: argparse.Namespace,
    listener: Listener,
    status: Fields,
    cause: Optional[Cause],
    output: TextIO,
) -> int:
    arrived = status["blocks"] if arguments.stream else status["whole"]
    failure = None if arrived else cause.text if cause else "the receiver did not stop"
    if arguments.json:
        verdict = {"failure": failure, "cause": cause and cause.name}
        print(json.dumps(status | verdict), file=output)
    elif not failure:
        print(_describe(status, arguments.target, listener.searched), file=output)
    what = "stream" if arguments.stream else "file"
    lead = [f"the {what} did not get through: {failure}"] if failure else []
    if troubles := lead + _troubles(status):
        complain("; ".join(troubles))
    return NOT_DELIVERED if failure else DONE


def run(arguments: argparse.Namespace) -> int:
    if is_udp(arguments.target) and not arguments.stream:
        raise ValueError(f"{arguments.target!r} needs --stream")
    how = _listening(arguments)
    delivery = (StreamDelivery if arguments.stream else FileDelivery)(arguments.target)
    taken = any(path and is_standard_output(path) for path in (arguments.target, arguments.record))
    output = sys.stderr if taken else sys.stdout
    with progress_bar(bar_format="{desc}", desc="listening") as bar:
        display = StatusDisplay(bar, output if arguments.json else None)
        listener = Listener(delivery, how, display)
        try:
            status = listener.listen()
        except (KeyboardInterrupt, SystemExit) as ending:
            # A radio is listened to until the user gives up, and that is when to say why.
            bar.close()
            if arguments.stream and (last := listener.last_status()) and last["blocks"]:
                _tell(arguments, listener, last, None, output)
            elif isinstance(ending, KeyboardInterrupt) and isinstance(how.source, Radio):
                if cause := listener.cause():
                    what = "stream" if arguments.stream else "file"
                    complain(f"the {what} has not arrived: {cause.text}")
            raise

    arrived = status["blocks"] if arguments.stream else status["whole"]
    return _tell(arguments, listener, status, None if arrived else listener.cause(), output)
