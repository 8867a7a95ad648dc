# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file through a flowgraph with a simulated channel."""

import argparse
import dataclasses
import json
import sys

from .. import iterlink_python as kit
from ..flowgraphs.transfers import Report, transfer
from ..io.files import is_standard_output
from .arguments import add_link_options
from .output import DONE, NOT_DELIVERED, byte_progress, complain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="IN", help="the file to send, or - for standard input")
    parser.add_argument("target", metavar="OUT", help="where it arrives, or - for standard output")
    parser.add_argument(
        "--link", default=kit.default_link_name, metavar="L", help="default %(default)s"
    )
    parser.add_argument(
        "--ebn0", type=float, metavar="DB", help="default: an easy one for the link"
    )
    add_link_options(parser)


def _describe(report: Report, target: str) -> str:
    megabits = 8 * report.bytes / report.seconds / 1e6
    return (
        f"The file arrived whole: {report.bytes:,} bytes in {target!r}, hash verified.\n"
        f"  link     {report.link} at Eb/N0 {report.ebn0_db:g} dB\n"
        f"  packets  {report.source_packets:,} in the file, {report.packets_seen:,} received,"
        f" {report.packets_kept:,} kept\n"
        f"  frames   {report.frames:,}, with {report.mean_passes:.1f} passes on average\n"
        f"  time     {report.seconds:.2f} s, {megabits:.2f} Mbit/s"
    )


def run(arguments: argparse.Namespace) -> int:
    link = kit.transfer_link(arguments.link, **dict(arguments.settings))
    ebn0_db = link.default_ebn0_db if arguments.ebn0 is None else arguments.ebn0
    output = sys.stderr if is_standard_output(arguments.target) else sys.stdout
    with byte_progress() as show:
        report = transfer(arguments.source, arguments.target, link, ebn0_db, arguments.seed, show)

    if arguments.json:
        print(json.dumps(dataclasses.asdict(report), indent=2), file=output)
    elif report.whole:
        print(_describe(report, arguments.target), file=output)
    if report.whole:
        return DONE
    complain(
        f"the file did not get through at Eb/N0 {report.ebn0_db:g} dB: {report.failure}"
        f" ({report.packets_kept:,} of {report.packets_seen:,} packets kept)"
    )
    return NOT_DELIVERED
