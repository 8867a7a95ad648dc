// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"

#include <gnuradio/iterlink/coding/trellis/trellis.h>

#include <cstdint>

/*!
 * The BCJR algorithm for a constituent of turbo trellis-coded modulation. Each lane runs
 * through a window of the frame, from the state metrics at which its neighbours ended in
 * the iteration before (next iteration initialisation). It reads and writes each point's
 * probabilities in the order that they were sent, so that the interleaver is part of the
 * transposition into the lanes.
 */
namespace gr::iterlink::simd {

struct ttcm_task {
    std::size_t steps;   //!< of a window; an even number
    std::size_t vectors; //!< of windows
    std::size_t points;  //!< of the frame; any further steps are padding
    //! For each vector, step and lane, where its point's row of data words starts.
    const std::uint32_t* rows;
    //! The same, with a spare point for the padding.
    const std::uint32_t* results;
    //! For each state, its metric before each window and behind the last.
    float* edge_alphas;
    float* edge_betas;
    //! Of the steps, modulo 2, whose points carry this encoder's parity bit.
    std::size_t observed;
    // A row for each point, and two floats behind the last.
    const float* likelihoods; //!< of each label
    const float* priors;      //!< of each data word
    float* extrinsics;
};

using ttcm_kernel = void (*)(const ttcm_task&, buffer<float>& scratch);

//! It is null unless a kernel was compiled for this trellis.
ttcm_kernel choose_ttcm_kernel(const trellis& graph);

} // namespace gr::iterlink::simd
