# SPDX-License-Identifier: GPL-3.0-or-later
"""Iteratively decoded radio links for GNU Radio."""

from .iterlink_python import (
    __version__,
    awgn,
    bcjr_algorithm,
    channel_code,
    channel_decoder,
    channel_encoder,
    clarke_fading,
    constellation,
    differential_detector,
    differential_encoder,
    fountain_method,
    instruction_set,
    instruction_sets,
    interleaved_code,
    link,
    link_types,
    loop_config,
    lt_decoder,
    lt_encoder,
    modulator,
    packet_erasure,
    packet_format,
    packet_framer,
    packet_header_bytes,
    packet_selector,
    selector_type,
    sender_config,
    soft_demapper,
    transfer_link,
    trellis,
    trellis_code,
    turbo_decoder,
)
from .ready_blocks import link_channel, receiver, transmitter
from .sweeps import Curve, sweep
