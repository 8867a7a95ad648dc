# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver of bursts as one box."""

import math
from typing import Any, Optional, Sequence

from gnuradio import blocks, filter, gr

from .. import iterlink_python as kit
from ..io.files import Path
from .message_ports import pass_out, pass_stats_out
from .ready_blocks import connect_all

PHASES = 32
TAPS = ("symbols", "channel", "responses", "llrs", "packets", "display")
OVERSAMPLING = 1.6, 200
# In symbol rates: a burst with its frequency offset, and where the first alias would reach it.
PASS_EDGE, STOP_EDGE = 0.82, 1.2
# Near the lowest rate there is room for a single carrier only.
NARROWEST_TRANSITION = 0.14


def _resampler_taps(oversampling: float) -> list[float]:
    edge = min(PASS_EDGE, (oversampling - NARROWEST_TRANSITION) / 2)
    stop = min(STOP_EDGE, oversampling - edge)
    return list(
        filter.firdes.low_pass_2(PHASES, PHASES * oversampling, (edge + stop) / 2, stop - edge, 60)
    )


def front_end_delay(samples_per_symbol: float) -> float:
    """By how many of its input samples front_end() delays the signal."""
    if samples_per_symbol == kit.samples_per_symbol:
        return 0
    return (len(_resampler_taps(samples_per_symbol)) - 1) / 2 / PHASES


def front_end(samples_per_symbol: float, frequency: float) -> list[gr.basic_block]:
    """The blocks that bring one antenna's signal to the centre, and to our sample rate."""
    if not -0.5 <= frequency <= 0.5:
        raise ValueError(f"frequency must be from -0.5 to 0.5, not {frequency:g}")
    if not OVERSAMPLING[0] <= samples_per_symbol <= OVERSAMPLING[1]:
        raise ValueError(
            f"the rate must be from 1.6 to 200 samples a symbol, not {samples_per_symbol:g}"
        )
    chain = [blocks.rotator_cc(-2 * math.pi * frequency)] if frequency else []
    if samples_per_symbol != kit.samples_per_symbol:
        ratio = kit.samples_per_symbol / samples_per_symbol
        taps = _resampler_taps(samples_per_symbol)
        chain.append(filter.pfb_arb_resampler_ccf(ratio, taps, PHASES))
    return chain


class radio_receiver(gr.hier_block2):
    """Takes the samples of a radio or a recording, and gives a file's verified bytes.

    The bursts say which link they are, and the block ends with the file. Its message ports are
    `stats`, `bursts`, `files`, and the taps `symbols`, `channel`, `responses`, `llrs`, `packets`
    and `display`. A tap that is not connected costs nothing.

    Args:
        rx_antennas: The number of inputs, from 1 to 4.
        samples_per_symbol: From 1.6 to 200. It is 2 at the sender's own sample rate.
        live: Whether to drop whole bursts, rather than hold the radio up.
        parameters: The receiver's own choices, such as {"passes": 5}.
        frequency: Where the signal lies in a wide band, from -0.5 to 0.5 cycles a sample.
        links: Air links of your own that the sender may use.
        target: A file to write, or a folder in which to store every file under its own name.
            The block then has no output, and keeps packets for a later run, as `iterlink rx` does.

    Example:
        >>> block = iterlink.radio_receiver(rx_antennas=2, live=True)
    """

    def __init__(
        self,
        rx_antennas: int = 1,
        samples_per_symbol: float = kit.samples_per_symbol,
        live: bool = False,
        parameters: Optional[dict[str, Any]] = None,
        frequency: float = 0.0,
        links: Sequence[kit.air_link] = (),
        target: Path = "",
    ) -> None:
        synchroniser = kit.burst_synchroniser(rx_antennas)
        rx_antennas = int(rx_antennas)
        decoder = kit.burst_decoder(rx_antennas, live, parameters or {}, list(links), target)
        front_ends = [front_end(samples_per_symbol, frequency) for _ in range(rx_antennas)]
        outputs = 0 if target else 1
        super().__init__(
            "radio_receiver",
            gr.io_signature(rx_antennas, rx_antennas, gr.sizeof_gr_complex),
            gr.io_signature(outputs, outputs, gr.sizeof_char),
        )
        for port, between in enumerate(front_ends):
            self.connect((self, port), *between, (synchroniser, port))
        connect_all(self, synchroniser, decoder)
        self.connect(decoder, blocks.null_sink(gr.sizeof_char) if target else self)
        pass_stats_out(self, synchroniser, decoder)
        pass_out(self, "bursts", synchroniser)
        for name in ("files", *TAPS):
            pass_out(self, name, decoder)
