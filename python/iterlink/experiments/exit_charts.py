# SPDX-License-Identifier: GPL-3.0-or-later
"""EXIT charts: the information that a link's stages pass on, and the threshold it predicts."""

import math
from dataclasses import dataclass
from typing import Any, Optional

from .. import iterlink_python as kit
from ..checks import check_seed
from ..io.files import Path
from .levels import bracket, levels
from .limits import fades_by_frame, probe_of

# Denser at the ends, where a decoder's curve is flat and the tunnel closes.
PRIORS = [round((1 - math.cos(math.pi * step / 40)) / 2, 6) for step in range(41)]
THRESHOLD_BER = 1e-4
CHART_BITS = 1 << 18


@dataclass(frozen=True)
class ExitChart:
    """Mutual information in bits a bit, for Gaussian a priori LLRs of each of `priors`.

    `inner`, `outer` and `trajectory` have an entry for each level: one, unless the code is
    multilevel. A trajectory has what the inner and the outer stage gave in each iteration of the
    real loop. The inner stage is more than the `demapper` in vlc-cm and pnc.
    """

    link: str
    ebn0_db: float
    snr_db: float
    priors: list[float]
    demapper: list[float]
    inner: list[list[float]]
    outer: list[list[float]]
    trajectory: list[list[list[float]]]

    def plot(self, path: Optional[Path] = None) -> Any:
        """Returns the Matplotlib figure, and saves it if there is a path."""
        from .exit_plots import plot_exit_chart

        return plot_exit_chart(self, path)


def exit_chart(
    link: kit.link, *, ebn0: Optional[float] = None, snr: Optional[float] = None, seed: int = 0
) -> ExitChart:
    """A link without a loop of bits, such as TCM alone, has only its demapper's curve."""
    ebn0_db, snr_db = levels(link, ebn0, snr)[0]
    probe = probe_of(link)
    probe.send(snr_db, check_seed(seed), CHART_BITS)
    count = probe.levels
    inner = [probe.inner([prior] * count) for prior in PRIORS] if count else []
    return ExitChart(
        link=link.name,
        ebn0_db=ebn0_db,
        snr_db=snr_db,
        priors=PRIORS,
        demapper=[probe.demapper(prior) for prior in PRIORS],
        inner=[list(curve) for curve in zip(*inner)],
        outer=[[probe.outer(level, prior) for prior in PRIORS] for level in range(count)],
        trajectory=probe.trajectory() if count else [],
    )


def predicted_threshold(
    link: kit.link, *, ber: float = THRESHOLD_BER, start: float = 5.0, seed: int = 0
) -> Optional[float]:
    """The least Eb/N0 in dB at which the curves lead to this BER within the link's iterations.

    None without a loop of bits, and where each frame has a fading, and so a chart, of its own.
    """
    probe, seed = probe_of(link), check_seed(seed)
    if not probe.levels or fades_by_frame(link):
        return None

    def too_low(ebn0_db: float) -> bool:
        probe.send(ebn0_db + 10 * math.log10(link.bits_per_slot), seed, CHART_BITS)
        return bool(probe.predicted_ber() > ber)

    ends = bracket(too_low, start, 0.025)
    return None if ends is None else round(sum(ends) / 2, 3)
