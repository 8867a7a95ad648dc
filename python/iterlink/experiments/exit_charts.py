# SPDX-License-Identifier: GPL-3.0-or-later
"""EXIT charts: the information that a link's stages pass on, and the threshold it predicts."""

import math
from dataclasses import dataclass
from typing import Any, Optional, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import iterlink_python as kit
from ..checks import check_seed
from ..io.files import Path
from .levels import bracket, levels
from .limits import fades_by_frame, probe_of, staged_link

# Denser at the ends, where a decoder's curve is flat and the tunnel closes.
PRIORS = [round((1 - math.cos(math.pi * step / 40)) / 2, 6) for step in range(41)]
THRESHOLD_BER = 1e-4
CHART_BITS = 1 << 18


@dataclass(frozen=True)
class ExitChart:
    """An extrinsic information transfer (EXIT) chart, as exit_chart() gives it.

    All values are mutual information, in bits for each bit. There is one level, unless the code
    is multilevel.

    Attributes:
        link: The link's name.
        ebn0_db, snr_db: The level of the signal.
        priors: The a priori information at which the curves are measured [41].
        demapper: The demapper's extrinsic information [41].
        inner: That of the inner stage [level, 41]. In vlc-cm and pnc it is more than the demapper.
        outer: That of the outer decoder [level, 41].
        trajectory: What the two stages gave in the real loop [level, iteration, 2].

    Example:
        >>> figure = iterlink.exit_chart("bicm", ebn0=3).plot()
    """

    link: str
    ebn0_db: float
    snr_db: float
    priors: list[float]
    demapper: list[float]
    inner: list[list[float]]
    outer: list[list[float]]
    trajectory: list[list[list[float]]]

    def __repr__(self) -> str:
        return f"<EXIT chart of {self.link} at an Eb/N0 of {self.ebn0_db:g} dB>"

    def plot(self, path: Optional[Path] = None) -> Any:
        """Draws it, and returns the Matplotlib figure.

        Args:
            path: A .png, .svg or .pdf file to save it in.
        """
        from .exit_plots import plot_exit_chart

        return plot_exit_chart(self, path)


def exit_chart(
    link: kit.link, *, ebn0: Optional[float] = None, snr: Optional[float] = None, seed: int = 0
) -> ExitChart:
    """Measures the two stages of a link's outermost loop, and returns their ExitChart.

    A link without a loop of bits, such as TCM alone, has only its demapper's curve.

    Args:
        link: A link or its name.
        ebn0, snr: The level in dB. Give one of the two.
        seed: Picks the bits, the fading and the noise.

    Example:
        >>> chart = iterlink.exit_chart(iterlink.link("bicm", labelling="anti-gray"), ebn0=3)
        >>> chart.demapper[0] < chart.demapper[-1]
        True
    """
    link = staged_link(link)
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


def exit_curve(
    stage: Any,
    bits: ArrayLike,
    observations: Optional[ArrayLike] = None,
    priors: Sequence[float] = tuple(PRIORS),
    seed: int = 0,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Returns the EXIT curve of one stage, as the a priori and the extrinsic information [prior].

    Args:
        stage: A decoder, a demapper or any object with `update`, as siso describes it.
        bits: The bits that it passes LLRs of, for a frame [bit] or a batch [frame, bit]. They are
            an outer decoder's codewords, or the data bits of an inner stage.
        observations: What an inner stage has from the channel, as its `coded_prior`.
        priors: The a priori information at which to measure, each from 0 to 1.
        seed: Picks the a priori LLRs.

    Example:
        >>> code = iterlink.repetition_code(5000, 2)
        >>> prior, extrinsic = iterlink.exit_curve(code.decoder(), code.encode(np.zeros(5000)))
        >>> bool(np.allclose(prior, extrinsic, atol=0.02))
        True
    """
    def information(prior: float) -> float:
        llrs = kit.gaussian_priors(bits, prior, check_seed(seed))
        if hasattr(stage, "reset"):
            stage.reset()
        if observations is not None:
            return float(kit.mutual_information(stage.update(llrs, observations)[0], bits))
        nothing = np.zeros((*llrs.shape[:-1], stage.data_size), np.float32)
        extrinsic = stage.update(nothing, llrs)[1]
        if extrinsic is None or not np.size(extrinsic):
            raise ValueError(
                "the stage gives no LLRs of its coded side; an inner stage needs `observations`"
            )
        return float(kit.mutual_information(extrinsic, bits))

    return np.array(priors, float), np.array([information(prior) for prior in priors])


def predicted_threshold(
    link: kit.link, *, ber: float = THRESHOLD_BER, start: float = 5.0, seed: int = 0
) -> Optional[float]:
    """Returns the least Eb/N0 in dB at which the EXIT curves lead to a bit error rate.

    That must happen within the link's iterations. It is None without a loop of bits, and where
    a frame sees fewer than 64 fades, so that each has a chart of its own.

    Args:
        link: A link or its name.
        ber: The bit error rate to reach.
        start: The first Eb/N0 to try, in dB.
        seed: Picks the bits, the fading and the noise.

    Example:
        >>> 2 < iterlink.predicted_threshold("bicm", start=3.4) < 4
        True
    """
    link = staged_link(link)
    probe, seed = probe_of(link), check_seed(seed)
    if not probe.levels or fades_by_frame(link):
        return None

    def too_low(ebn0_db: float) -> bool:
        probe.send(ebn0_db + 10 * math.log10(link.bits_per_slot), seed, CHART_BITS)
        return bool(probe.predicted_ber() > ber)

    ends = bracket(too_low, start, 0.025)
    return None if ends is None else round(sum(ends) / 2, 3)
