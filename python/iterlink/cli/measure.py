# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure error rates through the radio receiver: on radios, on a recording or simulated."""

import argparse
import math
from typing import Any, Optional

from ..devices.captures import RadioPair
from ..experiments.air_paths import NothingHeard
from ..experiments.curves import Curve, plot
from ..experiments.measurements import DEFAULT_BURSTS, Bench, Limits, Measurer, radio_pair
from ..experiments.sweeps import sweep
from ..io.recording import Recording
from ..io.recording_kinds import find_recording
from . import radio_options as options
from .arguments import (
    add_link_options, add_plot_option, add_settings_option, decibel_range, spare_inputs_of_plot,
)
from .output import DONE, NOT_DELIVERED, complain
from .radio_options import Noted
from .tables import ONLY_IN_JSON, print_points

NOT_IN_TABLE = (
    *ONLY_IN_JSON, "set_snr_db", "ber_by_pass", "fer_by_pass", "ber_by_level", "overhead_db",
    "frames", "frame_errors", "seconds", "mean_passes",
)
RADIO_ONLY = (*options.DEVICE_OPTIONS, "--tx-channels", "--rx-channels", "--freq")
IDEAL_POINTS = 12
IDEAL_ERRORS = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("link", metavar="L", help="the link; `iterlink info` lists them")
    level = parser.add_mutually_exclusive_group(required=True)
    for option, meaning in (
        ("--ebn0", "Eb/N0 to reach by adding noise"),
        ("--snr", "the SNR to reach by adding noise"),
        ("--gains", "transmit gains to step through"),
    ):
        level.add_argument(
            option, type=decibel_range, metavar="DB|A:B:STEP", help=f"{meaning}, in dB"
        )
    where = parser.add_mutually_exclusive_group()
    for option in ("--usrp", "--soapy"):
        where.add_argument(
            option, action="append", metavar="ARGS",
            help="once for a loopback; twice for a transmitter and then a receiver",
        )
    where.add_argument("--from", dest="recording", metavar="RECORDING", help="of tx --test")
    add_settings_option(parser, "--air", "an impairment of the simulated radio channel")
    add_settings_option(parser, "--ideal", "a channel parameter of the ideal sweep in the plot")
    add("--rx-antennas", type=int, choices=range(1, 5), metavar="N", help="default 1")
    add("--format", action=Noted, metavar="TYPE", help="of raw samples: cf32, ci16, ci8 or cu8")
    stop = parser.add_argument_group(
        f"a point ends at the first of (default: {DEFAULT_BURSTS} bursts)"
    )
    stop.add_argument("--bursts", type=int, metavar="N", help="bursts sent (default 20)")
    stop.add_argument("--errors", type=int, metavar="N", help="wrong frames")
    stop.add_argument("--bits", type=int, metavar="N", help="information bits sent")
    stop.add_argument("--seconds", type=float, metavar="S", help="seconds spent")
    add("--out", metavar="F", help="a .csv or .json file, which it also goes on from")
    add_plot_option(parser)
    add("--field", choices=("ber", "fer"), help="what to plot")
    add("--jobs", type=int, metavar="N", help="threads of the simulated channel (default: all)")
    add_link_options(parser)
    radio = options.add_radio_options(
        parser, gain_help=f"{options.TRANSMIT_GAIN}; it is never exceeded",
        has_channels=False,
    )
    radio("--rx-gain", type=float, metavar="DB", help="default: the middle of the range")
    options.add_transmit_antenna(radio)
    for end in ("tx", "rx"):
        radio(
            f"--{end}-channels", type=options.channel_list, metavar="N,N", help="default: from 0"
        )


def _radios(arguments: argparse.Namespace) -> Optional[RadioPair]:
    if not arguments.usrp and not arguments.soapy:
        options.refuse_given(arguments, RADIO_ONLY, "without a radio")
        return None
    names = (*options.RADIO_SETTINGS, "rx_gain", "tx_antenna", "tx_channels", "rx_channels")
    settings = {name: getattr(arguments, name) for name in names}
    rate = arguments.rate or options.DEFAULT_RATE
    frequency = options.given_frequency(arguments)
    return radio_pair(arguments.usrp, arguments.soapy, frequency, rate, settings)


def _recording(arguments: argparse.Namespace) -> Optional[Recording]:
    if arguments.recording is None:
        options.refuse_given(arguments, ["--format"], "without a recording")
        if not arguments.usrp and not arguments.soapy:
            options.refuse_given(arguments, ["--rate"], "to the simulated radio channel")
        return None
    datatype = arguments.format and arguments.format.lower()
    return find_recording(arguments.recording, datatype, arguments.rx_antennas, arguments.rate)


def _plot(curve: Curve, arguments: argparse.Namespace) -> None:
    """The ideal sweep starts further left, where its cliff is, and ends with its errors."""
    found = [point for point in curve.points if point["bits"]]
    levels = [point[curve.axis] for point in found]
    first, last = math.floor(min(levels) - 1), max(levels)
    step = max(0.25, math.ceil(4 * (last - first) / IDEAL_POINTS) / 4)
    bits, ideal = max(point["bits"] for point in found), []
    for number in range(int((last - first) / step) + 2):
        level: Any = {curve.axis.removesuffix("_db"): first + number * step}
        ideal += sweep(
            curve.link, **level, errors=IDEAL_ERRORS, bits=bits, seed=arguments.seed
        ).points
        if not ideal[-1]["bit_errors"]:
            break
    where, channel = found[0]["parameters"]["measured_on"], curve.link.parameters["channel"]
    curves = {
        f"Measured: {where}": curve,
        f"Ideal sweep: {channel}": Curve(curve.link, ideal, axis=curve.axis),
    }
    plot(curves, arguments.plot, y=arguments.field, limits=True)


def run(arguments: argparse.Namespace) -> int:
    bench = Bench(
        arguments.link,
        dict(arguments.settings),
        arguments.rx_antennas or len(arguments.rx_channels or [0]),
        dict(arguments.air),
        _radios(arguments),
        _recording(arguments),
        dict(arguments.ideal),
        arguments.jobs,
    )
    spare_inputs_of_plot(arguments, bench.recording.files if bench.recording else ())
    limits = Limits(arguments.bursts, arguments.errors, arguments.bits, arguments.seconds)
    steps_gain = arguments.gains is not None
    try:
        with Measurer(
            bench, limits, steps_gain, arguments.seed, arguments.out, True, complain
        ) as measurer:
            points = measurer.points(arguments.ebn0, arguments.snr, arguments.gains)
            finished = print_points(points, measurer.bar, arguments.json, NOT_IN_TABLE)
    except NothingHeard as failure:
        complain(str(failure))
        return NOT_DELIVERED
    if not any(point["bursts"] for point in finished):
        complain("no test burst was found at any level")
        return NOT_DELIVERED
    if not arguments.json and any(point["lost_bursts"] for point in finished):
        print("A lost burst counts in fer, and ber is over the bursts that were found.")
    if arguments.plot:
        axis = "snr_db" if arguments.snr else "ebn0_db"
        _plot(Curve(measurer.ideal, finished, axis=axis), arguments)
    return DONE
