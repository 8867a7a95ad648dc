# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the commands that use radios."""

import argparse
import functools
import math
from typing import Any, Callable, Collection, Optional

from ..devices.radio import (
    DEFAULT_FREQUENCY,
    DEFAULT_RATE,
    RADIO_SETTINGS,
    Radio,
    checked_channels,
    radio_from,
)
from .arguments import number

DEVICE_OPTIONS = (
    "--gain", "--rx-gain", "--antenna", "--lo-offset", "--clock-source", "--time-source",
    "--channels", "--tx-antenna",
)
TRANSMIT_GAIN = "the transmitter's, which a real radio needs"


class Noted(argparse.Action):
    """Stores a value, and adds its option to `given`, since a default could be the same."""

    def __call__(
        self, parser: Any, arguments: Any, value: Any, option: Optional[str] = None
    ) -> None:
        setattr(arguments, self.dest, value)
        arguments.given = (*arguments.given, option)


def refuse_given(arguments: argparse.Namespace, options: Collection[str], where: str) -> None:
    for option in arguments.given:
        if option in options:
            raise ValueError(f"{option} cannot apply {where}")


def given_frequency(arguments: argparse.Namespace) -> Optional[float]:
    return float(arguments.freq) if "--freq" in arguments.given else None


def add_device_options(group: Any) -> None:
    group.add_argument("--usrp", metavar="ARGS", help="UHD's device arguments")
    group.add_argument(
        "--soapy", metavar="ARGS", help="SoapySDR's device arguments, such as driver=hackrf"
    )


def positive(text: str) -> float:
    if not 0 < (value := number(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"must be above 0, not {text}")
    return value


def channel_list(text: str) -> list[int]:
    if not all(word.strip().isdecimal() and len(word) < 4 for word in text.split(",")):
        raise argparse.ArgumentTypeError(f"must be channel numbers such as 0,1, not {text!r}")
    return [int(word) for word in text.split(",")]


def add_radio_options(
    parser: argparse.ArgumentParser,
    has_frequency: bool = True,
    has_channels: bool = True,
    gain_help: str = "default: the middle of the device's range",
) -> Callable[..., object]:
    """Returns a function that adds further options to their group."""
    group = parser.add_argument_group("radio")
    parser.set_defaults(given=())
    add = functools.partial(group.add_argument, action=Noted)
    if has_frequency:
        add(
            "--freq", type=positive, default=DEFAULT_FREQUENCY, metavar="HZ",
            help="needed to transmit on a real radio (default %(default)g)",
        )
    add("--rate", type=positive, metavar="HZ", help=f"samples a second (default {DEFAULT_RATE:g})")
    add("--gain", type=float, metavar="DB", help=gain_help)
    add("--antenna", metavar="NAME", help="such as TX/RX or RX2")
    add("--lo-offset", type=float, default=0.0, metavar="HZ", help="moves the LO's leakage away")
    add("--clock-source", metavar="NAME", help="such as external or gpsdo")
    add("--time-source", metavar="NAME", help="such as external or gpsdo")
    if has_channels:
        add("--channels", type=channel_list, metavar="N,N", help="of the radio (default: from 0)")
    return add


def radio_of(
    arguments: argparse.Namespace, usrp: Optional[str], frequency: Optional[float] = None
) -> Radio:
    """That USRP, or else the radio of --soapy."""
    settings = {name: getattr(arguments, name) for name in RADIO_SETTINGS}
    frequency = frequency or given_frequency(arguments)
    soapy = arguments.soapy if usrp is None else None
    return radio_from(usrp, soapy, frequency, arguments.rate or DEFAULT_RATE, settings)


def add_transmit_antenna(add: Callable[..., object]) -> None:
    add("--tx-antenna", metavar="NAME", help="such as BAND2; --antenna is the receiver's")


def channels_of(arguments: argparse.Namespace, antennas: int) -> list[int]:
    return checked_channels("--channels", arguments.channels, antennas)
