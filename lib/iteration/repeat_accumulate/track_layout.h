// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/batch.h"
#include "simd/decoding/accumulator.h"

#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>

namespace gr::iterlink {

/*!
 * Cuts `frames` frames of a code into tracks, with messages of `values` floats. `sent`
 * has the accumulator's step for each bit on the channel, `point_bits` to a point.
 */
simd::accumulator_tracks lay_out_tracks(const repeat_accumulate_code& code,
                                        std::size_t frames,
                                        std::size_t values,
                                        const std::vector<std::uint32_t>& sent,
                                        std::size_t point_bits);

//! The lanes for so many frames at a time. A frame alone is about three times as slow.
inline std::size_t track_lanes(std::size_t frames)
{
    const std::size_t width = simd::lanes_of(sizeof(float));
    return frames > 1 && 3 * frames >= width ? width : 1;
}

//! All that outlasts an iteration. Item i of each belongs to frame i mod the frames.
std::vector<std::span<float>> lasting_messages(simd::accumulator_tracks& code);

//! Makes the messages of these frames say nothing.
void forget_frames(simd::accumulator_tracks& code, simd::lane_mask frames);

} // namespace gr::iterlink
