// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/ldpc/ldpc_decoder.h"
#include "simd/buffer.h"

#include <array>

namespace gr::iterlink {

/*!
 * Decodes a batch_stream of single codewords. Most words need less than half of the
 * iterations of a batch's slowest, so a lane takes its word of the next batch as soon as
 * its own is solved. The decisions are those of ldpc_lanes.
 */
class ldpc_stream
{
public:
    explicit ldpc_stream(const ldpc_layout& layout);

    void decode(batch_stream& words);

private:
    static constexpr std::size_t most_open = batch_stream::most_open;

    lane_mask start_idle_lanes(batch_stream& words);
    void stage(batch_stream& words);
    void finish(lane_mask finished, batch_stream& words);

    const ldpc_layout& d_layout;
    std::size_t d_lanes;
    simd::buffer<float> d_llrs;
    std::array<simd::buffer<simd::fixed_llr>, most_open> d_staged;
    simd::buffer<simd::fixed_llr> d_totals;
    simd::buffer<simd::fixed_llr> d_messages;
    std::vector<simd::bit_row> d_decisions;
    //! The batch that each lane is decoding, or waits for.
    std::array<std::size_t, simd::most_lanes> d_batch_in{};
    std::array<int, simd::most_lanes> d_iterations{};
    lane_mask d_busy = 0;
    std::size_t d_batches_staged = 0;
};

} // namespace gr::iterlink
