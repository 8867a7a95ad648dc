// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/demap.h"

namespace gr::iterlink::simd {

struct tracking_task {
    std::size_t antennas = 1;
    //! Each antenna's frame in turn: the reference and every block, as four floats each.
    std::span<const float> samples;
    float noise = 1;               //!< the variance of a sample
    float drift = 0;               //!< of a noiseless sample, from one block to the next
    std::span<const float> priors; //!< may be empty
};

/*!
 * For each point of differential Alamouti, the correlation of the noiseless blocks before
 * and behind it, as all the other points' priors estimate them. A demapper takes these as
 * observations.
 */
void track_blocks(const point_table& points,
                  const tracking_task& task,
                  std::span<float> correlations,
                  buffer<float>& scratch);

} // namespace gr::iterlink::simd
