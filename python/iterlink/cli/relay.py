# SPDX-License-Identifier: GPL-3.0-or-later
"""Swap two files through a two-way relay, simulated or on USRPs."""

import argparse
import dataclasses
import json
import sys

from .. import iterlink_python as kit
from ..devices.relay_radios import RelayRadios
from ..devices.sink_events import warning_of
from ..flowgraphs.swaps import Air, SimulatedAir, SwapReport, swap
from ..io.files import is_standard_output
from .arguments import add_link_options
from .output import DONE, NOT_DELIVERED, byte_progress, complain
from .radio_options import (
    DEVICE_OPTIONS, TRANSMIT_GAIN, Noted, add_radio_options, radio_of, refuse_given,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for node in "AB":
        parser.add_argument(node.lower(), metavar=node, help=f"the file that node {node} sends")
    for node in "AB":
        parser.add_argument(
            f"{node.lower()}_out", metavar=f"{node}_OUT", help=f"what node {node} receives"
        )
    air = parser.add_mutually_exclusive_group()
    air.add_argument(
        "--snr", type=float, default=3.0, metavar="DB", help="of every hop (default %(default)g)"
    )
    air.add_argument(
        "--usrp", action="append", metavar="ARGS",
        help="once for all stations; twice for the nodes and the relay; or for A, B and the relay",
    )
    parser.add_argument(
        "--rx-gain", type=float, action=Noted, metavar="DB", help="--gain is the transmitters'"
    )
    add_link_options(parser)
    add_radio_options(parser, gain_help=TRANSMIT_GAIN)


def _radios(arguments: argparse.Namespace) -> RelayRadios:
    """Separate devices must share a clock and a time. --antenna is the receivers'."""
    if len(arguments.usrp) > 1:
        arguments.clock_source = arguments.clock_source or "external"
        arguments.time_source = arguments.time_source or "external"
    radios = [radio_of(arguments, device) for device in arguments.usrp]
    return RelayRadios(
        [dataclasses.replace(radio, antenna=None) for radio in radios],
        [dataclasses.replace(radio, gain=arguments.rx_gain) for radio in radios],
        arguments.channels,
    )


def _level(report: SwapReport) -> str:
    return "" if report.snr_db is None else f" at SNR {round(report.snr_db, 2):g} dB"


def _describe(report: SwapReport, targets: list[str]) -> str:
    return (
        f"Both files arrived whole{_level(report)}, hashes verified.\n"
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
    usual = kit.two_way_link._radio_defaults() if arguments.usrp else {}
    link = kit.two_way_link(**usual | dict(arguments.settings))
    air: Air = SimulatedAir(arguments.snr, arguments.seed)
    if arguments.usrp:
        air = _radios(arguments)
    else:
        refuse_given(arguments, (*DEVICE_OPTIONS, "--freq", "--rate"), "without --usrp")
        if link.parameters["waveform"] == "ofdm":
            raise ValueError("waveform=ofdm cannot apply without --usrp; try --usrp type=virtual")
    sources, targets = [arguments.a, arguments.b], [arguments.a_out, arguments.b_out]
    output = sys.stderr if any(map(is_standard_output, targets)) else sys.stdout
    with byte_progress() as show:
        report = swap(sources, targets, link, air, show)

    if isinstance(air, RelayRadios) and (warning := warning_of(air.events)):
        complain(warning)
    if arguments.json:
        print(json.dumps(dataclasses.asdict(report), indent=2), file=output)
    elif report.whole:
        print(_describe(report, targets), file=output)
    if report.whole:
        return DONE
    complain(
        f"the files did not get through{_level(report)}: {report.failure}"
        f" (the relay decoded {report.forwarded:,} of {report.exchanges:,} frames)"
    )
    return NOT_DELIVERED
