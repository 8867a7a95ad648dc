# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file as bursts, to a USRP or a recording."""

import argparse
import dataclasses
import json
import sys

from .. import iterlink_python as kit
from ..devices.sending import send
from ..io.files import is_standard_output
from ..io.progress import progress_bar
from .arguments import add_link_options
from .output import DONE, NOT_DELIVERED, complain
from .radio_options import add_radio_options, channels_of, radio_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="IN", help="the file to send, or - for standard input")
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--usrp", metavar="ARGS", help="UHD's device arguments")
    where.add_argument("--to", metavar="RECORDING", help="SigMF, or - for bare cf32")
    parser.add_argument(
        "--link", default=kit.default_link_name, metavar="L", help="default %(default)s"
    )
    parser.add_argument(
        "--rounds", type=int, default=2, metavar="N",
        help="times through the file, or 0 for ever (default %(default)s)",
    )
    add_link_options(parser)
    add_radio_options(parser)


def run(arguments: argparse.Namespace) -> int:
    link = kit.air_link(arguments.link, **dict(arguments.settings))
    piped = arguments.to is not None and is_standard_output(arguments.to)
    if arguments.rounds == 0 and arguments.to is not None and not piped:
        raise ValueError("--rounds 0 would never finish a recording")
    radio, channels = radio_of(arguments, arguments.usrp), channels_of(arguments, link.tx_antennas)
    with progress_bar(unit=" bursts") as bar:
        report = send(
            arguments.source, link, arguments.rounds, radio, channels, arguments.to,
            lambda bursts: bar.update(bursts - bar.n),
        )

    print(
        json.dumps(dataclasses.asdict(report), indent=2)
        if arguments.json
        else f"Sent {report.bytes:,} bytes by {report.link} in {report.bursts:,} bursts, on"
        f" {report.antennas} antenna{'s' * (report.antennas > 1)} at {radio.rate / 1e6:g} MS/s.",
        file=sys.stderr if piped else sys.stdout,
    )
    if report.warning:
        complain(report.warning)
    return NOT_DELIVERED if report.late_bursts >= report.bursts else DONE
