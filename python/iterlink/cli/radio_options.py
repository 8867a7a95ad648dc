# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the commands that use radios."""

import argparse
import math
from typing import Optional

from ..devices.usrp import Radio

DEFAULT_RATE = 1e6


def positive(text: str) -> float:
    if not 0 < (number := float(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"must be above 0, not {text}")
    return number


def channel_list(text: str) -> list[int]:
    if not all(word.strip().isdecimal() and len(word) < 4 for word in text.split(",")):
        raise argparse.ArgumentTypeError(f"must be channel numbers such as 0,1, not {text!r}")
    return [int(word) for word in text.split(",")]


def add_radio_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("radio")
    add = group.add_argument
    add("--freq", type=positive, default=2.45e9, metavar="HZ", help="default %(default)g")
    add("--rate", type=positive, metavar="HZ", help=f"samples a second (default {DEFAULT_RATE:g})")
    add("--gain", type=float, metavar="DB", help="default: the middle of the device's range")
    add("--antenna", metavar="NAME", help="such as TX/RX or RX2")
    add("--lo-offset", type=float, default=0.0, metavar="HZ", help="moves the LO's leakage away")
    add("--clock-source", metavar="NAME", help="such as external or gpsdo")
    add("--time-source", metavar="NAME", help="such as external or gpsdo")
    add("--channels", type=channel_list, metavar="N,N", help="of the USRP (default: from 0 up)")


def radio_of(arguments: argparse.Namespace, device: Optional[str]) -> Radio:
    return Radio(
        args=device or "",
        frequency=arguments.freq,
        rate=arguments.rate or DEFAULT_RATE,
        gain=arguments.gain,
        antenna=arguments.antenna,
        lo_offset=arguments.lo_offset,
        clock_source=arguments.clock_source,
        time_source=arguments.time_source,
    )


def channels_of(arguments: argparse.Namespace, antennas: int) -> list[int]:
    channels: list[int] = arguments.channels or list(range(antennas))
    if len(set(channels)) != len(channels) or len(channels) != antennas:
        raise ValueError(f"--channels must list {antennas} different ones, one for each antenna")
    return channels
