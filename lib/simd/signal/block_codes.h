// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <gnuradio/iterlink/samples.h>

#include <array>

//! Space-time block codes for 1, 2 or 4 antennas, with one block in each vector lane.
namespace gr::iterlink::simd {

//! Spreads whole blocks over the antennas. Symbol i is first multiplied by scales[i % 2].
extern dispatched<void(std::span<const sample> symbols,
                       const std::array<sample, 2>& scales,
                       antenna_outputs transmitted)>
    encode_blocks;

struct matching_task {
    std::size_t tx_antennas;
    antenna_inputs received;
    //! For each slot and then each receive antenna, from each transmit antenna.
    std::span<const sample> channel;
    float noise_variance;
    //! The noise variance is taken as at least the channel's energy over this.
    float highest_snr;
    // These three are those of the observation_layout.
    std::size_t group_symbols;
    bool weighted;
    bool joint_pair;
    sample phase_rotation; //!< of the second symbol of a quasi-orthogonal pair
};

/*!
 * Coherent detection. Once every second slot is conjugated, a received block is linear in
 * its symbols, y = H s + noise, and the matched filter H^H y is a sufficient statistic.
 * The columns of H are orthogonal, except within the two pairs of the quasi-orthogonal
 * code. A block whose results are not finite gives zeros.
 */
extern dispatched<void(const matching_task& task, std::span<sample> observations)>
    match_blocks;

} // namespace gr::iterlink::simd
