// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/decoding/messages.h"

#include <bit>

/*!
 * A batch holds several frames side by side. Each soft value of a frame becomes a row of
 * `lanes` floats, with one frame in each lane. A row is a few aligned vectors.
 */
namespace gr::iterlink::simd {

//! Bit i stands for lane i.
using lane_mask = std::uint64_t;

inline constexpr std::size_t most_lanes = 32;

//! One bit of each frame, with lane i in bit i.
using bit_row = std::uint32_t;

inline lane_mask first_lanes(std::size_t count) { return (lane_mask{ 1 } << count) - 1; }

template <class Visit>
void for_each_lane(lane_mask lanes, const Visit& visit)
{
    for (; lanes != 0; lanes &= lanes - 1)
        visit(static_cast<std::size_t>(std::countr_zero(lanes)));
}

//! Transposes the frames that start at `frames`, one for each lane, into rows.
void frames_to_rows(std::span<const float* const> frames, std::span<float> rows);
void rows_to_frames(std::span<const float> rows, std::span<float* const> frames);

//! Zeroes these lanes of every row. A row of fixed_llr is one vector.
void clear_lanes(std::span<float> rows, std::size_t lanes, lane_mask cleared);
void clear_fixed_lanes(std::span<fixed_llr> rows, lane_mask cleared);

void copy_lanes(std::span<const float> rows,
                std::size_t lanes,
                lane_mask copied,
                std::span<float> copy);

template <class Value>
struct fixed_lanes {
    const Value* rows;
    lane_mask copied;
};

//! The same from several sources, whose rows are as many as those of `copy`.
void copy_fixed_lanes(std::span<const fixed_lanes<fixed_llr>> sources,
                      std::span<fixed_llr> copy);
void copy_fixed_lanes(std::span<const fixed_lanes<byte_llr>> sources,
                      std::span<byte_llr> copy);

//! The hard decisions of all rows, or of those with these indices.
void decide_rows(std::span<const float> rows, std::span<bit_row> decisions);
void decide_fixed_rows(std::span<const fixed_llr> rows,
                       std::span<const int> indices,
                       std::span<bit_row> decisions);
void decide_fixed_rows(std::span<const byte_llr> rows,
                       std::span<const int> indices,
                       std::span<bit_row> decisions);

//! In these lanes, gives each LLR the sign of its posterior and the largest magnitude.
void make_certain(std::span<const float> posteriors,
                  std::size_t lanes,
                  lane_mask certain,
                  std::span<float> llrs);

} // namespace gr::iterlink::simd
