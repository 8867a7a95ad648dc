# SPDX-License-Identifier: GPL-3.0-or-later
"""Swap two files through a simulated two-way relay."""

import argparse
import dataclasses
import json
import sys

from .. import iterlink_python as kit
from ..files import is_standard_output
from ..swaps import SwapReport, swap
from .arguments import add_link_options
from .output import DONE, NOT_DELIVERED, byte_progress, complain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for node in "AB":
        parser.add_argument(node.lower(), metavar=node, help=f"the file that node {node} sends")
    for node in "AB":
        parser.add_argument(
            f"{node.lower()}_out", metavar=f"{node}_OUT", help=f"what node {node} receives"
        )
    parser.add_argument(
        "--snr", type=float, default=3.0, metavar="DB", help="of every hop (default %(default)g)"
    )
    add_link_options(parser)


def _describe(report: SwapReport, targets: list[str]) -> str:
    return (
        f"Both files arrived whole, hashes verified, at SNR {report.snr_db:g} dB.\n"
        f"  A to B      {report.a_bytes:,} bytes in {targets[1]!r}\n"
        f"  B to A      {report.b_bytes:,} bytes in {targets[0]!r}\n"
        f"  exchanges   {report.exchanges:,}, of which the relay forwarded {report.forwarded:,},"
        f" with {report.mean_passes:.1f} passes on average\n"
        f"  time slots  {report.time_slots:,}, at 2 for a pair of frames\n"
        f"              {report.network_coding_slots:,} with ordinary network coding, at 3\n"
        f"              {report.plain_relaying_slots:,} with plain relaying, at 4\n"
        f"              (a frame without a partner takes 2 in all three)\n"
        f"  time        {report.seconds:.2f} s"
    )


def run(arguments: argparse.Namespace) -> int:
    link = kit.two_way_link(**dict(arguments.settings))
    sources, targets = [arguments.a, arguments.b], [arguments.a_out, arguments.b_out]
    output = sys.stderr if any(map(is_standard_output, targets)) else sys.stdout
    with byte_progress() as show:
        report = swap(sources, targets, link, arguments.snr, arguments.seed, show)

    if arguments.json:
        print(json.dumps(dataclasses.asdict(report), indent=2), file=output)
    elif report.whole:
        print(_describe(report, targets), file=output)
    if report.whole:
        return DONE
    complain(
        f"the files did not get through at SNR {report.snr_db:g} dB: {report.failure}"
        f" (the relay decoded {report.forwarded:,} of {report.exchanges:,} frames)"
    )
    return NOT_DELIVERED
