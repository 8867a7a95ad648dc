// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/batch.h"
#include "simd/buffer.h"

#include <gnuradio/iterlink/coding/siso.h>

#include <cstring>

namespace gr::iterlink {

//! Moves within the arrays of a stage, where each value of a frame is a row of its lanes.

//! Calls `use` with the number of lanes as a constant, so that a row is a single move.
template <std::size_t Lanes = most_lanes, class Use>
void with_lanes(std::size_t lanes, const Use& use)
{
    if constexpr (Lanes > 1)
        if (lanes < Lanes)
            return with_lanes<Lanes / 2>(lanes, use);
    use(std::integral_constant<std::size_t, Lanes>());
}

/*!
 * Calls move(i, indices[i], the lanes as a constant) for each index. `move` must hold its
 * pointers by value, or each store would make the compiler load them again.
 */
template <class Indices, class Move>
void each_row(const Indices& indices, std::size_t lanes, const Move& move)
{
    with_lanes(lanes, [&](auto length) {
        const Move own = move;
        auto index = indices.begin();
        const std::size_t rows = indices.size();
#pragma GCC unroll 8
        for (std::size_t row = 0; row < rows; ++row, ++index)
            own(row, static_cast<std::size_t>(*index), length);
    });
}

//! Row i of `from` goes to the values from `to[indices[i] * stride]` on.
template <class Value, class Indices>
void scatter_rows(const Value* from,
                  const Indices& indices,
                  std::size_t lanes,
                  Value* to,
                  std::size_t stride)
{
    each_row(indices, lanes, [=](std::size_t row, std::size_t index, auto length) {
        std::memcpy(to + index * stride, from + row * length, length * sizeof(Value));
    });
}

//! Row i of `to` becomes the values from `from[indices[i] * stride]` on.
template <class Value, class Indices>
void gather_rows(const Value* from,
                 const Indices& indices,
                 std::size_t lanes,
                 Value* to,
                 std::size_t stride)
{
    each_row(indices, lanes, [=](std::size_t row, std::size_t index, auto length) {
        std::memcpy(to + row * length, from + index * stride, length * sizeof(Value));
    });
}

//! The frame in one lane.
inline std::vector<float>
lane_of(std::span<const float> rows, std::size_t lanes, std::size_t lane)
{
    std::vector<float> frame(rows.size() / lanes);
    for (std::size_t index = 0; index < frame.size(); ++index)
        frame[index] = rows[index * lanes + lane];
    return frame;
}

//! Keeps the messages of lanes that have stopped, where a kernel goes on changing them.
template <class Value>
class stopped_lanes
{
public:
    using arrays = std::vector<std::span<Value>>;

    explicit stopped_lanes(std::size_t lanes) : d_lanes(lanes) {}

    void save(const arrays& messages, lane_mask stopped)
    {
        d_copies.resize(messages.size());
        for (std::size_t index = 0; index < messages.size(); ++index) {
            d_copies[index].resize(messages[index].size());
            simd::copy_lanes<Value>(messages[index], d_lanes, stopped, d_copies[index]);
        }
        d_saved |= stopped;
    }

    void restore(const arrays& messages)
    {
        for (std::size_t index = 0; index < messages.size() && d_saved != 0; ++index)
            simd::copy_lanes<Value>(d_copies[index], d_lanes, d_saved, messages[index]);
        d_saved = 0;
    }

private:
    std::size_t d_lanes;
    std::vector<simd::buffer<Value>> d_copies;
    lane_mask d_saved = 0;
};

} // namespace gr::iterlink
