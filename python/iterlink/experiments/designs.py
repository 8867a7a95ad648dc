# SPDX-License-Identifier: GPL-3.0-or-later
"""Settings that lower a link's threshold: its labelling, or a multilevel code's rates."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Iterator, Optional

from .. import iterlink_python as kit
from ..checks import check_seed
from .exit_charts import CHART_BITS, THRESHOLD_BER, predicted_threshold
from .levels import bracket
from .limits import CAPACITY_BITS, fades_by_frame, probe_of, staged_link
from .sweeps import variant

NAMED = ("gray", "anti-gray", "anti-gray-steep", "set-partition")
# The best labelling depends on the level, so the search runs at several under the best so far.
OFFSETS_DB = (0, -0.15, -0.35, -0.7)
LEVEL_LENGTH, MOST_LEVEL_BITS = 640, 620


@dataclass(frozen=True)
class Design:
    """Settings that design_labelling() or design_rates() has found.

    Attributes:
        parameters: The settings, for link() or --set.
        threshold_db: The predicted threshold with them, as Eb/N0 in dB.
        threshold_before_db: The same with the link's own settings.

    Example:
        >>> found = iterlink.Design({"labelling": "anti-gray"}, 6.5, 7.9)
        >>> iterlink.link("lt-dstbc", **found.parameters)
        link('lt-dstbc', labelling='anti-gray')
    """

    parameters: dict[str, str]
    threshold_db: Optional[float]
    threshold_before_db: Optional[float]


def _searched(link: kit.link, ebn0_db: float, seed: int) -> Iterator[str]:
    """Quasi-orthogonal pairs are searched one point at a time, and judged as they are."""
    paired = link._antennas[0] == 4 and "detector" in link.parameters
    single = {"detector": "matched"} if paired else {}
    modulation = link.parameters.get("modulation", "sp16")
    points = len(kit.constellation.named(modulation).symbols)
    digits = 1 if points <= 16 else 2

    def text(order: Any) -> str:
        return "".join(f"{point:0{digits}x}" for point in order)

    probe = probe_of(variant(link, labelling=text(range(points)), **single))
    for offset in OFFSETS_DB[: 4 if points <= 16 else 1]:
        probe.send(ebn0_db + offset + 10 * math.log10(link.bits_per_slot), seed, CHART_BITS)
        yield from map(text, probe.search_labellings(seed))


def design_labelling(link: kit.link, *, ber: float = THRESHOLD_BER, seed: int = 0) -> Design:
    """Searches for the labelling with the lowest predicted threshold, and returns a Design.

    Where the demapper is part of an inner loop, as in vlc-cm and pnc, only named ones compete.

    Args:
        link: A link or its name. Its code and its iterations stay as they are.
        ber: The bit error rate at which thresholds are compared.
        seed: Picks the search's random steps.

    Example:
        >>> link = iterlink.link("bicm", code="rsc:7,5")
        >>> list(iterlink.design_labelling(link).parameters)
        ['labelling']
    """
    link = staged_link(link)
    if fades_by_frame(link):
        channel = link.parameters.get("channel", "with so few fades")
        raise ValueError(
            f"channel={channel} has no threshold; design for channel=rayleigh instead"
        )
    before = predicted_threshold(link, ber=ber, seed=seed)
    if before is None or "labelling" not in link.parameters:
        raise ValueError("with these settings the link has no threshold that a labelling lowers")
    found = {link.parameters["labelling"]: before}

    def judge(labelling: str) -> None:
        if labelling not in found:
            other = variant(link, labelling=labelling)
            threshold = predicted_threshold(other, ber=ber, start=min(found.values()), seed=seed)
            found[labelling] = math.inf if threshold is None else threshold

    for labelling in NAMED:
        with suppress(ValueError):  # not every modulation has them all
            judge(labelling)
    for labelling in _searched(link, min(found.values()), seed):
        judge(labelling)
    best = min(found, key=found.__getitem__)
    return Design({"labelling": best}, found[best], before)


def design_rates(link: kit.link, *, seed: int = 0) -> Design:
    """Gives each level of a multilevel code the rate of its capacity, and returns a Design.

    The capacities are those at the SNR where they add up to the link's rate.

    Args:
        link: A link with the parameter `rates`, or its name.
        seed: Picks the bits, the fading and the noise.

    Example:
        >>> link = iterlink.link("sp-mlc", passes=1, code_iterations=2)
        >>> list(iterlink.design_rates(link).parameters)
        ['rates']
    """
    link = staged_link(link)
    probe, seed = probe_of(link), check_seed(seed)
    if "rates" not in link.parameters:
        raise ValueError(f"the link {link.name} has no rates of levels; sp-mlc has")
    total = round(link.bits_per_slot / probe.labels_per_slot * LEVEL_LENGTH)

    def level_bits(snr_db: float) -> list[int]:
        probe.send(snr_db, seed, CAPACITY_BITS)
        shares = probe.level_capacities()
        return [min(max(round(LEVEL_LENGTH * each), 1), MOST_LEVEL_BITS) for each in shares]

    _, snr_db = bracket(lambda snr_db: sum(level_bits(snr_db)) < total, 0, 0.01) or (0, 100)
    bits = level_bits(snr_db)
    bits[bits.index(max(bits))] -= sum(bits) - total
    rates = {"rates": ",".join(map(str, bits))}
    after, before = (
        predicted_threshold(each, seed=seed) for each in (variant(link, **rates), link)
    )
    return Design(rates, after, before)
