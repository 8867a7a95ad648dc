# SPDX-License-Identifier: GPL-3.0-or-later
"""A link whose frames a Python function sends."""

from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Columns = dict[str, NDArray[np.int64]]


@dataclass(frozen=True)
class custom_link:
    """A link for sweep() whose frames a Python function sends.

    Args:
        name: What reports and results files call it.
        bits_per_slot: The information bits in a time slot, which is the SNR over Eb/N0.
        send: `send(snr_db, random)` sends one frame, and returns its bits [bit] and their LLRs
            [bit]. It must take all that is random from that NumPy generator, and may be called
            from several threads at once.
        parameters: They go into the results, and tell one link's from another's.

    Example:
        >>> def send(snr_db, random):
        ...     bits = random.integers(0, 2, 1000)
        ...     return bits, random.normal(2.0 * bits - 1, 10 ** (-snr_db / 20) / 2**0.5)
        >>> iterlink.sweep(iterlink.custom_link("BPSK", 1, send), ebn0=4).points[0]["bits"]
        20000
    """

    name: str
    bits_per_slot: float
    send: Callable[[float, np.random.Generator], tuple[ArrayLike, ArrayLike]]
    parameters: dict[str, Any] = field(default_factory=dict)
    passes = 1

    def _make_simulator(self) -> "custom_link":
        return self

    def _figures(self) -> list[tuple[str, str, str, bool]]:
        return []

    def replay(self, snr_db: float, seed: int, frame: int) -> tuple[dict[str, int], Any, Any]:
        """Returns the counts, the bits and the LLRs of one frame.

        Args:
            snr_db: The SNR in dB.
            seed: The sweep's seed.
            frame: The frame's number.
        """
        sent, llrs = map(np.asarray, self.send(snr_db, np.random.default_rng([seed, frame])))
        if sent.shape != llrs.shape or not sent.size:
            raise ValueError(
                f"send must give an LLR for each bit, not {llrs.size} for {sent.size}"
            )
        errors = int(np.count_nonzero((llrs > 0) != (sent != 0)))
        counts = {"bits": sent.size, "bit_errors": errors, "frame_errors": int(errors > 0)}
        return counts, sent, [llrs]

    def run(self, snr_db: float, seed: int, first: int, end: int, passes: int) -> Columns:
        """Returns the counts of some frames, as an array for each count. A sweep calls it.

        Args:
            snr_db: The SNR in dB.
            seed: The sweep's seed.
            first, end: The number of the first frame, and that behind the last.
            passes: It must be 0.
        """
        if passes:
            raise ValueError("a custom_link has no passes to report")
        frames = [self.replay(snr_db, seed, frame)[0] for frame in range(first, end)]
        return {name: np.array([each[name] for each in frames]) for name in frames[0]}
