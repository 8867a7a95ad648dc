# SPDX-License-Identifier: GPL-3.0-or-later
"""The link that `measure` sends, the receiver that suits it, and its ideal sweep."""

from typing import Any, Mapping, Optional, Union

from .. import iterlink_python as kit
from ..devices.sending import TestLink, test_link
from ..flowgraphs.mailbox import Fields
from ..native.link_kinds import as_kind
from .air_paths import Receiver

# What a sweep's multipath channel shares with the simulated radio channel's.
MULTIPATH = ("profile", "delay_spread", "sample_rate", "doppler_hz")

GivenLink = Union[str, TestLink]


def _receiver_names() -> set[str]:
    return {declared.name for declared in kit._receiver_parameters()}


def link_to_send(link: GivenLink, parameters: Mapping[str, Any]) -> TestLink:
    """By its name, the relay's link is the uplink, as it is in a sweep."""
    of_link = {name: value for name, value in parameters.items() if name != "refinements"}
    if isinstance(link, str):
        return test_link(link, of_link, uplink=link == kit.two_way_link.name)
    is_uplink = isinstance(link, kit.link) and link.name == kit.two_way_link.name
    kind = kit.two_way_link if is_uplink else kit.air_link
    sent: TestLink = as_kind(kind, link, kit.two_way_link)
    if of_link:
        raise ValueError("a link object has its own parameters, and takes only refinements")
    return sent


def receiver_for(given: GivenLink, parameters: Mapping[str, Any], antennas: int) -> Receiver:
    """A burst does not say how to decode it, so those of the link's parameters go here."""
    link, chosen = link_to_send(given, parameters), dict(parameters)
    if not isinstance(given, str):
        chosen |= {name: value for name, value in link.parameters.items() if name != "preset"}
    own = {name: value for name, value in chosen.items() if name in _receiver_names()}
    return Receiver(antennas, own, (link,) if isinstance(link, kit.air_link) else ())


def link_heard(given: GivenLink, parameters: Mapping[str, Any], status: Fields) -> TestLink:
    """The link of a recording's bursts, which must agree with all that the user has said."""
    link = link_to_send(given, parameters)
    if status["link"] != link.name:
        raise ValueError(f"the recording's bursts are of {status['link']}, and not {link.name}")
    if "fingerprint" in link.parameters:
        return link
    heard = status["parameters"] | {"waveform": status["waveform"]}
    if status["uplink"]:
        heard = {name: value for name, value in heard.items() if name in link.parameters}
    sent = test_link(link.name, heard, status["uplink"])
    for name in parameters if isinstance(given, str) else link.parameters:
        is_fixed = name in heard and name not in _receiver_names()
        if is_fixed and sent.parameters[name] != link.parameters[name]:
            raise ValueError(
                f"the recording's {name} is {heard[name]}, and not {link.parameters[name]}"
            )
    if not isinstance(given, str):
        return link
    own = {name: value for name, value in parameters.items() if name in sent.parameters}
    return test_link(link.name, heard | own, status["uplink"])


def _channel_like(air: Mapping[str, Any], link: TestLink) -> dict[str, Any]:
    if str(air.get("profile", "none")) != "none":
        same = {name: air[name] for name in MULTIPATH if name in air}
        if not str(air["profile"]).startswith("tdl-"):
            same.pop("delay_spread", None)
        return {"channel": "multipath", "subcarriers": link.parameters["subcarriers"], **same}
    if isinstance(link, kit.two_way_link):
        return {"channel": "awgn"}
    if doppler := float(air.get("doppler", 0)):
        # A sweep counts a coherent link's Doppler shift in cycles a space-time block.
        slots = link._signal.block_slots if link._signal.coherent else 1
        return {"channel": "clarke", "doppler": doppler * slots}
    return {"channel": "block" if str(air.get("fading")).lower() == "true" else "awgn"}


def ideal_link(
    link: TestLink, air: Mapping[str, Any], antennas: int, ideal: Optional[Mapping[str, Any]]
) -> kit.link:
    """The same frames in a sweep, through the air's channel unless `ideal` sets another."""
    channel = dict(ideal or {})
    if channel.get("channel", (alike := _channel_like(air, link))["channel"]) == alike["channel"]:
        channel = alike | channel
    if isinstance(link, kit.two_way_link):
        names = kit.link(link.name).parameters
        own = {name: value for name, value in link.parameters.items() if name in names}
        own.pop("subcarriers")  # the waveform's, where a sweep's is its channel's
        return kit.link(link.name, **own | channel)
    channel["rx_antennas"] = antennas
    return kit.link._ideal(link, channel, link.parameters | channel)
