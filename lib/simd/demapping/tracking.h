// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/demap.h"
#include "simd/kernel.h"

namespace gr::iterlink::simd {

struct tracking_task {
    std::size_t antennas = 1;
    //! Each antenna's frame in turn: the reference block and every data block, as four
    //! floats each.
    std::span<const float> samples;
    float noise = 1; //!< the noise variance of a sample
    //! The variance of a noiseless sample's change from one block to the next.
    float drift = 0;
    std::span<const float> priors; //!< a priori LLRs; may be empty
};

/*!
 * For each point of differential Alamouti, estimates the correlation of the noiseless
 * blocks before and after it, using the a priori LLRs of all the other points. A demapper
 * takes these correlations as its observations.
 */
extern dispatched<void(const point_table& points,
                       const tracking_task& task,
                       std::span<float> correlations,
                       buffer<float>& scratch)>
    track_blocks;

} // namespace gr::iterlink::simd
