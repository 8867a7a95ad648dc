# SPDX-License-Identifier: GPL-3.0-or-later
"""A link whose frames a Python function sends."""

from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Columns = dict[str, NDArray[np.int64]]


def _counted(sent: Any, llrs: Any) -> Columns:
    errors = np.sum((llrs > 0) != (sent != 0), axis=-1, dtype=np.int64)
    bits = np.full_like(errors, sent.shape[-1])
    return {"bits": bits, "bit_errors": errors, "frame_errors": np.minimum(errors, 1)}


@dataclass(frozen=True)
class custom_link:
    """A link for sweep() whose frames a Python function sends.

    Args:
        name: What reports and results files call it.
        bits_per_slot: The information bits in a time slot, which is the SNR over Eb/N0.
        send: `send(snr_db, random)` sends one frame, and returns its bits [bit] and their LLRs
            [bit], or sends a batch and returns both as [frame, bit]. It must take all that is
            random from that NumPy generator, and may be called from several threads at once.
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
    _batch: dict[tuple[float, int], int] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )
    passes = 1

    def _make_simulator(self) -> "custom_link":
        return self

    def _figures(self) -> list[tuple[str, str, str, bool]]:
        return []

    def _sent(self, snr_db: float, seed: int, call: int) -> tuple[Any, Any]:
        """The bits and the LLRs [frame, bit] of one call."""
        sent, llrs = map(np.asarray, self.send(snr_db, np.random.default_rng([seed, call])))
        if sent.shape != llrs.shape or not sent.size:
            raise ValueError(
                f"send must give an LLR for each bit, not {llrs.size} for {sent.size}"
                + (f", as {llrs.shape} for {sent.shape}" if llrs.size == sent.size else "")
            )
        if np.iscomplexobj(llrs) or np.isnan(llrs).any():
            raise ValueError("send gave LLRs that are NaN or complex, and so decide no bit")
        if ((sent != 0) & (sent != 1)).any():
            raise ValueError("send must give the sent bits as 0 and 1")
        length = sent.shape[-1] if sent.ndim and sent.shape[-1] > 1 else sent.size
        frames = sent.size // length
        if frames != (usual := self._batch.setdefault((snr_db, seed), frames)):
            raise ValueError(f"send must give as many frames each time, not {usual} and {frames}")
        return sent.reshape(frames, length), llrs.reshape(frames, length)

    def _frames_a_call(self, snr_db: float, seed: int) -> int:
        if (snr_db, seed) not in self._batch:
            self._sent(snr_db, seed, 0)
        return self._batch[snr_db, seed]

    @property
    def batch_frames(self) -> int:
        """The frames that `send` last gave at once."""
        return next(reversed(list(self._batch.values())), 1)

    def replay(self, snr_db: float, seed: int, frame: int) -> tuple[dict[str, int], Any, Any]:
        """Returns the counts, the bits and the LLRs of one frame.

        Args:
            snr_db: The SNR in dB.
            seed: The sweep's seed.
            frame: The frame's number.
        """
        call, row = divmod(frame, self._frames_a_call(snr_db, seed))
        sent, llrs = (each[row] for each in self._sent(snr_db, seed, call))
        return {name: int(count) for name, count in _counted(sent, llrs).items()}, sent, [llrs]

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
        batch = self._frames_a_call(snr_db, seed)
        calls = range(first // batch, -(-end // batch))
        counts = [_counted(*self._sent(snr_db, seed, call)) for call in calls]
        kept = slice(first % batch, first % batch + end - first)
        return {name: np.concatenate([each[name] for each in counts])[kept] for name in counts[0]}
