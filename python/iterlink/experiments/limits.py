# SPDX-License-Identifier: GPL-3.0-or-later
"""What no code could beat: capacities and outage."""

import math
from dataclasses import dataclass
from typing import Any, Optional

from .. import iterlink_python as kit
from ..checks import check_seed
from .levels import bracket, levels

CAPACITY_BITS = 1 << 20


@dataclass(frozen=True)
class Capacity:
    """In bits a time slot, but `levels`: each label bit's, given the bits before it.

    A differential link's are those of its two-block metric, and a relay's those of the XOR.
    """

    coded_modulation: float
    bicm: float
    levels: list[float]


def probe_of(link: Any) -> Any:
    if not isinstance(link, kit.link):
        raise ValueError("a custom_link has no stages that we could measure")
    return link._make_probe()


def capacity(
    link: kit.link, *, ebn0: Optional[float] = None, snr: Optional[float] = None, seed: int = 0
) -> Capacity:
    """Of the link's modulation on its channel, from a million random bits."""
    probe = probe_of(link)
    probe.send(levels(link, ebn0, snr)[0][1], check_seed(seed), CAPACITY_BITS)
    each = probe.level_capacities()
    per_slot = probe.labels_per_slot
    return Capacity(per_slot * sum(each), per_slot * len(each) * probe.demapper(0), each)


def capacity_limit(link: kit.link) -> Optional[float]:
    """The Eb/N0 in dB at which the coded-modulation capacity is the link's rate.

    None for a link without redundancy.
    """
    probe, rate = probe_of(link), link.bits_per_slot

    def too_low(ebn0_db: float) -> bool:
        probe.send(ebn0_db + 10 * math.log10(rate), 0, CAPACITY_BITS // 2)
        return bool(sum(probe.level_capacities()) * probe.labels_per_slot < 1.001 * rate)

    ends = bracket(too_low, 2, 0.025)
    return None if ends is None else sum(ends) / 2


def has_block_fading(link: Any) -> bool:
    return bool(link.parameters.get("channel") == "block")


def fades_by_frame(link: Any) -> bool:
    """Whether each frame has a channel, and so an EXIT chart, of its own."""
    return link.parameters.get("channel") in ("block", "multipath")


def outage(link: kit.link, snr_db: float) -> float:
    """The least frame error rate at the link's rate, where the fading holds over a frame."""
    if not has_block_fading(link):
        raise ValueError("an outage limit needs channel=block")
    antennas = link._tx_antennas, link.parameters.get("rx_antennas", 1)
    return float(kit.outage_probability(snr_db, link.bits_per_slot, *antennas))
