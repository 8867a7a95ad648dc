# SPDX-License-Identifier: GPL-3.0-or-later
"""Carry IP packets to one peer, in full duplex on two frequencies."""

import argparse
import dataclasses
import json
import math
from typing import Any, Optional

from .. import iterlink_python as kit
from ..devices.tunnelling import Tunnel, run_tunnel
from ..flowgraphs.mailbox import Fields
from ..io.progress import progress_bar
from ..io.tun import parse_address
from . import radio_options as options
from .arguments import add_link_options
from .output import DONE, NOT_DELIVERED, complain, fitted_line
from .radio_options import Noted, positive

NEWS_SECONDS = 0.5
# An idle end sends ten bursts a second.
STRANGERS_BURSTS = 15
WARNING = (
    "anyone with a radio can read and forge the packets of this tunnel; run ssh or WireGuard"
    " over it"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    options.add_device_options(parser.add_mutually_exclusive_group(required=True))
    add("--tx-freq", type=positive, required=True, metavar="HZ", help="the peer's --rx-freq")
    add("--rx-freq", type=positive, required=True, metavar="HZ", help="the peer's --tx-freq")
    add("--address", required=True, metavar="CIDR", help="of this end, such as 10.99.0.1/24")
    add("--interface", default="iterlink0", metavar="NAME", help="default %(default)s")
    add("--antennas", type=int, choices=(1, 2), help="each way (default 1, or those of --link)")
    add("--link", metavar="L", help="send with this link, and do not adapt")
    add("--rx-gain", type=float, action=Noted, metavar="DB", help="--gain is the transmitter's")
    add("--lead", type=positive, metavar="S", help="by which samples reach the radio early")
    add("--timeout", type=positive, default=math.inf, metavar="S", help="end after so long")
    add_link_options(parser)
    options.add_transmit_antenna(
        options.add_radio_options(parser, has_frequency=False, gain_help=options.TRANSMIT_GAIN)
    )


def _tunnel(arguments: argparse.Namespace) -> Tunnel:
    radio = options.radio_of(arguments, arguments.usrp, arguments.tx_freq)
    chosen = dict(arguments.settings)
    if abs(arguments.tx_freq - arguments.rx_freq) < radio.rate:
        raise ValueError(
            f"--tx-freq and --rx-freq must be at least the rate of {radio.rate:g} Hz apart, or"
            " the radio hears itself"
        )
    link = arguments.link and kit.air_link(arguments.link, **({"waveform": "ofdm"} | chosen))
    antennas = arguments.antennas or len(arguments.channels or []) or 1
    if link and not arguments.antennas:
        antennas = min(2, max(antennas, link.tx_antennas))
    return Tunnel(
        sending=dataclasses.replace(radio, antenna=arguments.tx_antenna),
        hearing=dataclasses.replace(radio, frequency=arguments.rx_freq, gain=arguments.rx_gain),
        channels=options.channels_of(arguments, antennas),
        interface=arguments.interface,
        address=parse_address(arguments.address),
        link=link or None,
        waveform={} if link else chosen,
        lead=arguments.lead,
    )


def _state(status: Fields) -> str:
    if status["up"]:
        return "up"
    if status["peer_is_taken"]:
        return "the peer answers another end"
    return "the peer does not hear us" if status["hears_peer"] else "no peer heard"


def _status_line(status: Fields) -> str:
    """The most important first."""
    parts = [_state(status)]
    if status["up"]:
        parts += [
            f"out {status['tx_bit_rate'] / 1e3:,.0f} in {status['rx_bit_rate'] / 1e3:,.0f} kbit/s",
            f"SNR {status['snr_db']:.0f} dB, peer {status['peer_snr_db']:.0f}",
            status["mode"],
        ]
    counts = {
        "dropped_packets": "dropped", "retransmissions": "resent", "late_bursts": "late",
        "overflows": "overflows", "other_bursts": "of another end",
    }
    parts += [f"{status[name]:,} {word}" for name, word in counts.items() if status[name]]
    return fitted_line(parts)


class _Display:
    """Shows the status twice a second, and says when the time is up."""

    def __init__(self, bar: Any, arguments: argparse.Namespace) -> None:
        self._bar, self._arguments = bar, arguments
        self.last: Optional[Fields] = None
        self.was_up = False
        self._other_bursts: float = STRANGERS_BURSTS

    def __call__(self, status: Fields) -> bool:
        if self.last is None:
            self._bar.clear()
            complain(WARNING)
        if status["up"] and status["other_bursts"] > self._other_bursts:
            self._bar.clear()
            other = status["other_sender"]
            complain(f"another end, number {other}, sends on the peer's frequency, and is ignored")
            self._other_bursts = math.inf
        if not status["up"]:
            # A peer that has restarted passes for another end until the old one is given up.
            self._other_bursts = max(self._other_bursts, status["other_bursts"] + STRANGERS_BURSTS)
        self.was_up = self.was_up or status["up"]
        is_over = bool(status["seconds"] >= self._arguments.timeout)
        before = self.last or status
        elapsed = status["seconds"] - before["seconds"]
        if self.last is None or is_over or elapsed >= NEWS_SECONDS:
            self.last = status | {
                f"{way}_bit_rate": 8 * (status[name] - before[name]) / max(elapsed, 1e-3)
                for way, name in (("tx", "sent_bytes"), ("rx", "received_bytes"))
            }
            if self._arguments.json:
                self._bar.clear()
                print(json.dumps(self.last), flush=True)
            self._bar.set_description_str(_status_line(self.last))
        return is_over


def run(arguments: argparse.Namespace) -> int:
    how = _tunnel(arguments)
    with progress_bar(bar_format="{desc}", desc="starting") as bar:
        display = _Display(bar, arguments)
        try:
            run_tunnel(how, display)
        finally:
            bar.close()
            if (last := display.last) and not arguments.json:
                print(
                    f"Packets: {last['sent_packets']:,} sent, {last['received_packets']:,}"
                    f" received, {last['dropped_packets']:,} dropped."
                )
            if last and not display.was_up:
                complain(
                    f"the tunnel never came up: {_state(last)}; check that each end's --tx-freq"
                    " is the other's --rx-freq, and check --rate, the gains and the cables"
                )
    return DONE if display.was_up else NOT_DELIVERED
