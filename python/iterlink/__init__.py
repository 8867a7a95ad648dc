# SPDX-License-Identifier: GPL-3.0-or-later
"""Iteratively decoded radio links for GNU Radio.

Start with help(iterlink.link) and help(iterlink.sweep) for simulations, help(iterlink.air_link)
for radios, and help(iterlink.siso) for encoders and decoders on NumPy arrays.

A log-likelihood ratio (LLR) is ln P(1)/P(0). In a shape, [..., n] is one frame of n values or a
batch of such frames. The examples assume `import numpy as np` and this package as `iterlink`.
"""

from types import ModuleType as _Module

from . import native  # it completes the compiled names, so it comes first
from .iterlink_python import (
    __version__,
    air_link,
    awgn,
    bcjr_algorithm,
    burst_decoder,
    burst_synchroniser,
    burst_transmitter,
    ccsds_turbo_code,
    channel_code,
    channel_decoder,
    channel_encoder,
    code,
    coherent_detector,
    concatenated_code,
    constellation,
    custom_code,
    decode_bursts,
    differential_detector,
    encode_bursts,
    fading,
    fading_config,
    fading_model,
    fec_decoder,
    fec_encoder,
    fountain_method,
    frame_code,
    gaussian_priors,
    impairments,
    instruction_set,
    instruction_sets,
    interleaved_code,
    interleaver,
    iq_interleaved_code,
    iteration_loop,
    ldpc_algorithm,
    ldpc_code,
    levenshtein_distance,
    link,
    link_types,
    loop_config,
    lt_decoder,
    lt_encoder,
    lt_file_source,
    lte_turbo_code,
    lte_turbo_sizes,
    modulator,
    multilevel_code,
    multilevel_encoder,
    multipath,
    multipath_profile,
    multistage_decoder,
    mutual_information,
    node_receiver,
    node_station,
    node_transmitter,
    nr_base_graph,
    nr_base_graph_for,
    nr_ldpc_code,
    nr_lifting_sizes,
    nr_transport_block,
    ofdm_equaliser,
    outage_probability,
    packet_erasure,
    packet_format,
    packet_framer,
    packet_header_bytes,
    packet_selector,
    pair_detector,
    parity_matrix,
    pdu_burst,
    pdu_node,
    pdu_receiver,
    pdu_transmitter,
    punctured_code,
    qc_ldpc_code,
    qc_matrix,
    qostbc_feedback_bound,
    radio_channel,
    rate_matched_code,
    relay_decoder,
    relay_demapper,
    relay_station,
    relay_transmitter,
    repeat_accumulate_code,
    repetition_code,
    sample_decoder,
    sample_format,
    samples_per_symbol,
    selector_type,
    sender_config,
    siso,
    soft_demapper,
    space_time_code,
    space_time_encoder,
    space_time_scheme,
    stream_receiver,
    stream_transmitter,
    superposed_signal,
    tcm_code,
    test_receiver,
    test_transmitter,
    transfer_link,
    trellis,
    trellis_code,
    tunnel,
    turbo_code,
    turbo_decoder,
    two_way_channel,
    two_way_link,
    variable_length_code,
    vlc_decoder,
    vlc_encoder,
    vlc_frame,
    vlc_link,
)
from .devices.file_transfers import Report, receive_file, send_file, transfer_file
from .devices.usrp_clocks import prepare_usrps
from .experiments.curves import Curve, load_curve, plot
from .experiments.custom_links import custom_link
from .experiments.designs import Design, design_labelling, design_rates
from .experiments.exit_charts import ExitChart, exit_chart, exit_curve, predicted_threshold
from .experiments.limits import Capacity, capacity, capacity_limit, outage
from .experiments.measurements import measure
from .experiments.sweeps import Replay, replay, sweep
from .experiments.thresholds import Threshold, find_ebn0
from .flowgraphs.radio_blocks import radio_receiver
from .flowgraphs.ready_blocks import link_channel, receiver, transmitter
from .flowgraphs.relay_blocks import radio_node, relay, relay_node
from .io.soundings import save_responses

# The public interface is these names. The modules behind them may change.
__all__ = [
    name
    for name, value in list(vars().items())
    if name[0] != "_" and not isinstance(value, _Module)
]
