# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver of bursts as one box."""

import math
from typing import Any, Optional

from gnuradio import blocks, filter, gr

from .. import iterlink_python as kit
from .message_ports import pass_stats_out
from .ready_blocks import connect_all

PHASES = 32
OVERSAMPLING = 1.6, 200
# In symbol rates: a burst with its frequency offset, and where the first alias would reach it.
PASS_EDGE, STOP_EDGE = 0.82, 1.2
# Near the lowest rate there is room for a single carrier only.
NARROWEST_TRANSITION = 0.14


def _resampler(oversampling: float) -> gr.basic_block:
    edge = min(PASS_EDGE, (oversampling - NARROWEST_TRANSITION) / 2)
    stop = min(STOP_EDGE, oversampling - edge)
    taps = filter.firdes.low_pass_2(
        PHASES, PHASES * oversampling, (edge + stop) / 2, stop - edge, 60
    )
    return filter.pfb_arb_resampler_ccf(kit.samples_per_symbol / oversampling, taps, PHASES)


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
        chain.append(_resampler(samples_per_symbol))
    return chain


class radio_receiver(gr.hier_block2):
    """Samples of a radio or a recording to a file's verified bytes. It ends with the file.

    The bursts say which link they are. If `live`, it drops bursts rather than hold the radio
    up. `parameters` overrides how a link decodes, such as {"passes": 5}. In a wide
    band, `frequency` is where the signal lies, from -0.5 to 0.5 cycles a sample.
    """

    def __init__(
        self,
        rx_antennas: int = 1,
        samples_per_symbol: float = kit.samples_per_symbol,
        live: bool = False,
        parameters: Optional[dict[str, Any]] = None,
        frequency: float = 0.0,
    ) -> None:
        synchroniser = kit.burst_synchroniser(rx_antennas)
        decoder = kit.burst_decoder(rx_antennas, live, parameters or {})
        front_ends = [front_end(samples_per_symbol, frequency) for _ in range(rx_antennas)]
        super().__init__(
            "radio_receiver",
            gr.io_signature(rx_antennas, rx_antennas, gr.sizeof_gr_complex),
            gr.io_signature(1, 1, gr.sizeof_char),
        )
        for port, between in enumerate(front_ends):
            self.connect((self, port), *between, (synchroniser, port))
        connect_all(self, synchroniser, decoder)
        self.connect(decoder, self)
        pass_stats_out(self, synchroniser, decoder)
