# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file, a live stream or test data as bursts, to a radio or a recording."""

import argparse
import dataclasses
import json
import sys
from typing import Any, Union

from .. import iterlink_python as kit
from ..devices.outlets import NewRecording
from ..devices.radio import Radio
from ..devices.sending import FileSending, send, send_test, test_link
from ..devices.stream_sending import send_stream
from ..flowgraphs.mailbox import Fields
from ..io.files import is_pipe_or_device, is_standard_output
from ..io.live import is_udp
from ..io.progress import progress_bar
from . import radio_options as options
from .arguments import add_link_options
from .memory import keep_freed_memory
from .output import DONE, NOT_DELIVERED, complain

# A USRP drops late packets and sends the rest, which a receiver can still use.
HOPELESS_LOSS = 0.9
MOST_FLAT_RATE = 2e6
BACKLOG_BYTES = 1 << 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="IN", nargs="?",
        help="the file to send, - for standard input, or udp://HOST:PORT to listen for a stream",
    )
    where = parser.add_mutually_exclusive_group(required=True)
    options.add_device_options(where)
    where.add_argument("--to", metavar="RECORDING", help="SigMF, or - for bare cf32")
    parser.add_argument(
        "--link", default=kit.default_link_name, metavar="L", help="default %(default)s"
    )
    parser.add_argument(
        "--rounds", type=int, default=2, action=options.Noted, metavar="N",
        help="times the file's packets and their redundancy, or 0 for ever (default %(default)s)",
    )
    parser.add_argument(
        "--name", action=options.Noted, metavar="NAME",
        help="what rx FOLDER calls the file (default: the last part of IN)",
    )
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--stream", action="store_true", help="send the input as it comes")
    kind.add_argument(
        "--test", type=int, metavar="BURSTS",
        help="send so many bursts of known data for rx --test, or 0 for ever",
    )
    parser.add_argument(
        "--uplink", action="store_true",
        help="test the relay's uplink, with its two nodes on two channels",
    )
    parser.add_argument(
        "--latency", type=float, default=0.2, action=options.Noted, metavar="S",
        help="how long a stream's block stays open (default %(default)s)",
    )
    add_link_options(parser)
    options.add_radio_options(parser, gain_help=options.TRANSMIT_GAIN)


def _target(arguments: argparse.Namespace) -> Union[Radio, NewRecording]:
    if arguments.to is None:
        return options.radio_of(arguments, arguments.usrp)
    options.refuse_given(arguments, options.DEVICE_OPTIONS, "to a recording")
    if is_pipe_or_device(arguments.to):
        options.refuse_given(arguments, ["--freq"], "to bare samples, which have no metadata")
    rate = arguments.rate or options.DEFAULT_RATE
    return NewRecording(arguments.to, rate, options.given_frequency(arguments))


def _check_kind(arguments: argparse.Namespace) -> None:
    if arguments.test is not None:
        options.refuse_given(arguments, ["--rounds", "--latency", "--name"], "to a test")
        if arguments.source is not None:
            raise ValueError(f"--test makes its own data, and takes no file: {arguments.source!r}")
    elif arguments.uplink:
        raise ValueError("--uplink needs --test")
    elif arguments.source is None:
        raise ValueError("give the file to send, IN, or --test (see iterlink tx --help)")
    elif arguments.stream:
        options.refuse_given(arguments, ["--rounds"], "to a stream, which is sent once")
        options.refuse_given(arguments, ["--name"], "to a stream")
    else:
        options.refuse_given(arguments, ["--latency"], "without --stream")
        if is_udp(arguments.source):
            raise ValueError(f"{arguments.source!r} needs --stream")


def _check_settings(arguments: argparse.Namespace, link: Any) -> None:
    """A burst says neither how to decode it, nor how packets that it lacks are made."""
    declared = link._choice.declared
    given = dict(arguments.settings)
    for each in declared:
        # Some signals have no joint detector, so a link of theirs cannot be made without this.
        if each.name in given and each._is_receivers and each.name != "detector":
            raise ValueError(f"{each.name} would be ignored, since it needs rx; set it there")
    if arguments.test is not None:
        for name in given.keys() & {"packets", "redundancy"}:
            raise ValueError(f"{name} would be ignored, since it needs a file, and not --test")


def _tell(report: Fields, rate: float, as_json: bool, piped: bool) -> None:
    antennas, dropped = report["antennas"], report.get("dropped_datagrams")
    amount = f"{report['bytes']:,} bytes" if "bytes" in report else "test data"
    tuning = "" if report["gain_db"] is None else (
        f", at {report['frequency'] / 1e6:.10g} MHz with a gain of {report['gain_db']:g} dB"
    )
    print(
        json.dumps(report, indent=2)
        if as_json
        else f"Sent {amount} by {report['link']} in {report['bursts']:,} bursts,"
        f" on {antennas} antenna{'s' * (antennas > 1)} at {rate / 1e6:g} MS/s{tuning}.",
        file=sys.stderr if piped else sys.stdout,
    )
    if report["warning"]:
        complain(report["warning"])
    if dropped:
        complain(f"{dropped:,} datagrams came faster than the link sends, and were dropped")


def run(arguments: argparse.Namespace) -> int:
    _check_kind(arguments)
    keep_freed_memory()
    link = test_link(arguments.link, dict(arguments.settings), arguments.uplink)
    _check_settings(arguments, link)
    piped = arguments.to is not None and is_standard_output(arguments.to)
    for option in ("rounds", "test"):
        if getattr(arguments, option) == 0 and arguments.to is not None and not piped:
            raise ValueError(f"--{option} 0 would never finish a recording")
    antennas = 2 if arguments.uplink else link.tx_antennas
    channels, target = options.channels_of(arguments, antennas), _target(arguments)
    is_single_carrier = link.parameters["waveform"] != "ofdm"
    if isinstance(target, Radio) and is_single_carrier and target.rate > MOST_FLAT_RATE:
        advice = (
            f"at {target.rate / 1e6:g} MS/s, a room's echoes can defeat a single carrier;"
            " consider --set waveform=ofdm"
        )
    else:
        advice = ""

    def show(bursts: int) -> None:
        """The advice waits for the radio, so that a refusal stays one line."""
        nonlocal advice
        if advice:
            bar.clear()
            complain(advice)
            advice = ""
        bar.update(bursts - bar.n)

    report: Fields = {}
    is_behind = False

    def show_status(status: Fields) -> None:
        nonlocal advice, is_behind
        if status.get("queued_bytes", 0) > BACKLOG_BYTES and not is_behind:
            advice = "datagrams come faster than the link sends them, and queue up"
            is_behind = True
        report.update(status)
        show(status["bursts"])

    source = arguments.source
    try:
        with progress_bar(unit=" bursts") as bar:
            if arguments.test is not None:
                # A receiver would take a second run with the same sender for repeats.
                sender = -1 if isinstance(target, Radio) else arguments.seed % 2**16
                report = send_test(link, arguments.test, sender, target, channels, show_status)
            elif arguments.stream:
                latency = arguments.latency
                report = send_stream(source, link, latency, target, channels, show_status)
            else:
                how = FileSending(source, arguments.rounds, arguments.name, arguments.seed)
                sent = send(how, link, target, channels, show)
                report = dataclasses.asdict(sent)
    except (KeyboardInterrupt, SystemExit):
        # That is how a live stream or an endless test usually ends.
        if report:
            _tell(report, target.rate, arguments.json, piped)
        raise
    _tell(report, target.rate, arguments.json, piped)
    return NOT_DELIVERED if report["lost_share"] > HOPELESS_LOSS else DONE
