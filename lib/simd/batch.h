// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/decoding/messages.h"
#include "simd/kernel.h"

#include <bit>

/*!
 * A batch holds several frames side by side. Each soft value of a frame becomes a row of
 * `lanes` floats, with one frame in each lane. Their number is a power of 2.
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

//! Bit i is that of lane i mod `lanes`, for a vector that holds several rows.
inline lane_mask repeated_lanes(lane_mask mask, std::size_t lanes)
{
    for (mask &= first_lanes(lanes); lanes < 64; lanes *= 2)
        mask |= mask << lanes;
    return mask;
}

//! Transposes the frames that start at `frames`, one for each lane, into rows.
extern dispatched<void(std::span<const float* const> frames, std::span<float> rows)>
    starts_to_rows;
extern dispatched<void(std::span<const float> rows, std::span<float* const> frames)>
    rows_to_starts;

//! Whole frames lie one after another, and belong to the first lanes. If they are fewer,
//! the other lanes of `rows` get a copy of the first.
void frames_to_rows(std::span<const float> frames,
                    std::size_t lanes,
                    std::span<float> rows);
void rows_to_frames(std::span<const float> rows,
                    std::size_t lanes,
                    std::span<float> frames);

// A Value is a float, a fixed_llr or a byte_llr.

template <class Value>
void copy_lanes(std::span<const Value> rows,
                std::size_t lanes,
                lane_mask copied,
                std::span<Value> copy);

template <class Value>
void fill_lanes(std::span<Value> rows, std::size_t lanes, lane_mask filled, Value value);

//! The lanes that have any magnitude up to `limit`, and those that have any above it.
template <class Value>
lane_mask lanes_within(std::span<const Value> rows, std::size_t lanes, Value limit);
template <class Value>
lane_mask lanes_beyond(std::span<const Value> rows, std::size_t lanes, Value limit);

//! The hard decisions of each row, which must be whole vectors.
extern dispatched<void(std::span<const float> rows, std::span<bit_row> decisions)>
    decide_rows;

} // namespace gr::iterlink::simd
