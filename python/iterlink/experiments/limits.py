# SPDX-License-Identifier: GPL-3.0-or-later
"""What no code could beat: capacities and outage."""

import math
import statistics
from dataclasses import dataclass
from typing import Any, Optional

from .. import iterlink_python as kit
from ..checks import check_seed
from ..native.link_kinds import as_kind
from .custom_links import custom_link
from .levels import bracket, levels

CAPACITY_BITS = 1 << 20
LIMIT_DEVIATION_DB = 0.003
MOST_DRAWS = 128
# The mean power of fewer differs from frame to frame by more than half a dB.
FEWEST_FADES = 64


@dataclass(frozen=True)
class Capacity:
    """What a modulation can carry on a channel, as capacity() gives it.

    A differential link's are those of its two-block metric, and a relay's those of the XOR.

    Attributes:
        coded_modulation: With joint decoding of each label, in bits a time slot.
        bicm: With each bit demapped on its own, in bits a time slot.
        levels: Each label bit's capacity, given the bits before it, in bits.

    Example:
        >>> len(iterlink.capacity("bicm", snr=0).levels)
        2
    """

    coded_modulation: float
    bicm: float
    levels: list[float]


def staged_link(link: Any) -> kit.link:
    if isinstance(link, custom_link):
        raise ValueError("a custom_link has no stages that we could measure")
    return as_kind(kit.link, link)


def probe_of(link: Any) -> Any:
    return staged_link(link)._make_probe()


def capacity(
    link: kit.link, *, ebn0: Optional[float] = None, snr: Optional[float] = None, seed: int = 0
) -> Capacity:
    """Returns the Capacity of a link's modulation on its channel, from a million random bits.

    Args:
        link: A link or its name.
        ebn0, snr: The level in dB. Give one of the two.
        seed: Picks the bits, the fading and the noise.

    Example:
        >>> round(iterlink.capacity("bicm", snr=10).coded_modulation, 1)
        2.0
    """
    link = staged_link(link)
    probe = probe_of(link)
    probe.send(levels(link, ebn0, snr)[0][1], check_seed(seed), CAPACITY_BITS)
    each = probe.level_capacities()
    per_slot = probe.labels_per_slot
    return Capacity(per_slot * sum(each), per_slot * len(each) * probe.demapper(0), each)


def capacity_limit(link: kit.link) -> Optional[float]:
    """Returns the Eb/N0 in dB at which the coded-modulation capacity equals the link's rate.

    It is within 0.01 dB unless the fading is slow, and None for a link without redundancy.

    Args:
        link: A link or its name.

    Example:
        >>> round(iterlink.capacity_limit("bicm"), 1)
        0.2
    """
    link = staged_link(link)
    probe, rate = probe_of(link), link.bits_per_slot

    def surplus(ebn0_db: float, seed: int) -> float:
        probe.send(ebn0_db + 10 * math.log10(rate), seed, CAPACITY_BITS // 2)
        return float(sum(probe.level_capacities()) * probe.labels_per_slot - rate)

    ends = bracket(lambda ebn0_db: surplus(ebn0_db, 0) < 0.001 * rate, 2, 0.05)
    if ends is None:
        return None
    # One draw of the noise moves the limit by hundredths of a dB, so many are averaged.
    near = sum(ends) / 2
    slope = (surplus(near + 0.1, 0) - surplus(near - 0.1, 0)) / 0.2
    offsets: list[float] = []
    for seed in range(1, MOST_DRAWS + 1):
        offsets.append(surplus(near, seed) / slope)
        if seed >= 12 and statistics.stdev(offsets) < LIMIT_DEVIATION_DB * math.sqrt(seed):
            break
    return near - statistics.fmean(offsets)


def has_block_fading(link: Any) -> bool:
    """Whether one flat fade lasts for a whole frame."""
    if isinstance(link, kit.link):
        return bool(link._fades <= 1)
    return bool(link.parameters.get("channel") == "block")


def fades_by_frame(link: kit.link) -> bool:
    """Whether each frame has a channel, and so an EXIT chart, of its own."""
    return link._fades < FEWEST_FADES or link.parameters.get("channel") == "multipath"


def outage(link: kit.link, snr_db: float) -> float:
    """Returns the least frame error rate at the link's rate, where a fade lasts a whole frame.

    Args:
        link: A link with channel=block, or a composed one whose `hold` covers a frame.
        snr_db: The energy of a time slot over N0, in dB.

    Example:
        >>> 0.001 < iterlink.outage("qostbc", snr_db=12) < 0.01
        True
    """
    link = staged_link(link)
    if not has_block_fading(link):
        raise ValueError("an outage limit needs channel=block")
    return float(kit.outage_probability(snr_db, link.bits_per_slot, *link._antennas))
