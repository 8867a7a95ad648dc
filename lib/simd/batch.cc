// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/batch.h"

#include <algorithm>
#include <tuple>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/batch.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/messages-inl.h"
#include "simd/dispatch.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Calls quad(first lane, column) for each quad of each vector of lanes, and
//! single(lane, column) instead if the frames are too short or too few for that.
template <class Quad, class Single>
HWY_INLINE void
each_part(std::size_t lanes, std::size_t length, const Quad& quad, const Single& single)
{
    if (length < 4 || lanes < float_lanes) {
        for (std::size_t lane = 0; lane < lanes; ++lane)
            for (std::size_t column = 0; column < length; ++column)
                single(lane, column);
        return;
    }
    // A cache line of each frame at a time, in case they all share a cache set.
    constexpr std::size_t line = 16;
    for (std::size_t start = 0; start < length; start += line)
        for (std::size_t first = 0; first < lanes; first += float_lanes)
            for (std::size_t column = start; column < std::min(start + line, length);
                 column += 4)
                quad(first, std::min(column, length - 4));
}

HWY_FLATTEN void frames_to_rows_in_lanes(std::span<const float* const> frames,
                                         std::span<float> rows)
{
    const std::size_t lanes = frames.size();
    each_part(
        lanes, rows.size() / lanes,
        [&](std::size_t first, std::size_t column) HWY_ATTR {
            const quad four = load_quad(
                [&](std::size_t lane) { return frames[first + lane] + column; });
            unrolled<4>([&](auto at) HWY_ATTR {
                hn::StoreU(four[at], float_tag(), &rows[(column + at) * lanes + first]);
            });
        },
        [&](std::size_t lane, std::size_t column) {
            rows[column * lanes + lane] = frames[lane][column];
        });
}

HWY_FLATTEN void rows_to_frames_in_lanes(std::span<const float> rows,
                                         std::span<float* const> frames)
{
    const std::size_t lanes = frames.size();
    each_part(
        lanes, rows.size() / lanes,
        [&](std::size_t first, std::size_t column) HWY_ATTR {
            quad four;
            unrolled<4>([&](auto at) HWY_ATTR {
                four[at] = hn::LoadU(float_tag(), &rows[(column + at) * lanes + first]);
            });
            store_quad(four,
                       [&](std::size_t lane) { return frames[first + lane] + column; });
        },
        [&](std::size_t lane, std::size_t column) {
            frames[lane][column] = rows[column * lanes + lane];
        });
}

//! Calls vectors(first, end, stride) for each run of whole vectors that hold the same
//! lanes, and single(at) for each value behind those.
template <class Value, class Vectors, class Single>
HWY_INLINE void each_vector(std::size_t size,
                            std::size_t lanes,
                            const Vectors& vectors,
                            const Single& single)
{
    constexpr std::size_t width = hn::MaxLanes(row_tag<Value>());
    const std::size_t stride = std::max(lanes, width);
    const std::size_t whole = size - size % stride;
    for (std::size_t first = 0; first < stride; first += width)
        vectors(first, whole, stride);
    for (std::size_t at = whole; at < size; ++at)
        single(at);
}

//! Without `rows`, the lanes get `value`.
template <class Value>
HWY_FLATTEN void blend(const Value* rows,
                       Value value,
                       std::size_t lanes,
                       lane_mask changed,
                       std::span<Value> to)
{
    const row_tag<Value> tag;
    Value* const out = to.data();
    changed = repeated_lanes(changed, lanes);
    each_vector<Value>(
        to.size(), lanes,
        [=](std::size_t first, std::size_t end, std::size_t stride) HWY_ATTR {
            const auto mask = mask_of(tag, changed >> first);
            for (std::size_t at = first; at < end; at += stride) {
                const auto from =
                    rows != nullptr ? hn::LoadU(tag, rows + at) : hn::Set(tag, value);
#if HWY_TARGET <= HWY_AVX3 && HWY_ARCH_X86
                hn::BlendedStore(from, mask, tag, out + at);
#else
                hn::StoreU(hn::IfThenElse(mask, from, hn::LoadU(tag, out + at)), tag,
                           out + at);
#endif
            }
        },
        [=](std::size_t at) {
            if ((changed >> at % lanes & 1) != 0)
                out[at] = rows != nullptr ? rows[at] : value;
        });
}

//! The lanes with any magnitude up to `limit`, and those with any above it.
template <class Value>
HWY_FLATTEN std::array<lane_mask, 2>
compare(std::span<const Value> rows, std::size_t lanes, Value limit)
{
    const row_tag<Value> tag;
    std::array<lane_mask, 2> found{};
    each_vector<Value>(
        rows.size(), lanes,
        [&](std::size_t first, std::size_t end, std::size_t stride) HWY_ATTR {
            auto within = hn::FirstN(tag, 0);
            auto beyond = within;
            for (std::size_t at = first; at < end; at += stride) {
                const auto values = hn::LoadU(tag, &rows[at]);
                const auto is_large = hn::Or(hn::Gt(values, hn::Set(tag, limit)),
                                             hn::Lt(values, hn::Set(tag, -limit)));
                within = hn::Or(within, hn::Not(is_large));
                beyond = hn::Or(beyond, is_large);
            }
            found[0] |= bits_of(tag, within) << first;
            found[1] |= bits_of(tag, beyond) << first;
        },
        [&](std::size_t at) {
            found[std::abs(rows[at]) > limit ? 1 : 0] |= lane_mask{ 1 } << at % lanes;
        });
    return { words_of_lanes(found[0], lanes), words_of_lanes(found[1], lanes) };
}

auto lane_kernels()
{
    return std::tuple(&blend<float>, &blend<fixed_llr>, &blend<byte_llr>, &compare<float>,
                      &compare<fixed_llr>, &compare<byte_llr>);
}

HWY_FLATTEN void decide_rows_in_lanes(std::span<const float> rows,
                                      std::span<bit_row> decisions)
{
    const std::size_t lanes = rows.size() / decisions.size();
    const float* row = rows.data();
    for (bit_row& decided : decisions) {
        lane_mask ones = 0;
        for (std::size_t first = 0; first < lanes;
             first += float_lanes, row += float_lanes)
            ones |= bits_of(float_tag(), hn::Gt(hn::Load(float_tag(), row), splat(0.0F)))
                    << first;
        decided = static_cast<bit_row>(ones);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(starts_to_rows, frames_to_rows_in_lanes);
ITERLINK_KERNEL(rows_to_starts, rows_to_frames_in_lanes);
HWY_EXPORT(lane_kernels);
ITERLINK_KERNEL(decide_rows, decide_rows_in_lanes);

template <class Value>
using blender = void (*)(const Value*, Value, std::size_t, lane_mask, std::span<Value>);
template <class Value>
using comparer = std::array<lane_mask, 2> (*)(std::span<const Value>, std::size_t, Value);

template <class Kernel>
static Kernel kernel()
{
    return std::get<Kernel>(ITERLINK_DISPATCH(lane_kernels)());
}

void frames_to_rows(std::span<const float> frames,
                    std::size_t lanes,
                    std::span<float> rows)
{
    std::array<const float*, most_lanes> starts{};
    for (std::size_t lane = 0, at = 0; lane < lanes; ++lane, at += rows.size() / lanes)
        starts[lane] = frames.data() + (at < frames.size() ? at : 0);
    starts_to_rows(std::span(starts).first(lanes), rows);
}

void rows_to_frames(std::span<const float> rows,
                    std::size_t lanes,
                    std::span<float> frames)
{
    if (frames.empty())
        return;
    std::vector<float> unused(frames.size() < rows.size() ? rows.size() / lanes : 0);
    std::array<float*, most_lanes> starts{};
    for (std::size_t lane = 0, at = 0; lane < lanes; ++lane, at += rows.size() / lanes)
        starts[lane] = at < frames.size() ? &frames[at] : unused.data();
    rows_to_starts(rows, std::span(starts).first(lanes));
}

template <class Value>
void copy_lanes(std::span<const Value> rows,
                std::size_t lanes,
                lane_mask copied,
                std::span<Value> copy)
{
    if ((~copied & first_lanes(lanes)) == 0)
        std::copy_n(rows.begin(), copy.size(), copy.begin());
    else if (copied != 0)
        kernel<blender<Value>>()(rows.data(), 0, lanes, copied, copy);
}

template <class Value>
void fill_lanes(std::span<Value> rows, std::size_t lanes, lane_mask filled, Value value)
{
    if ((~filled & first_lanes(lanes)) == 0)
        std::fill(rows.begin(), rows.end(), value);
    else if ((filled & first_lanes(lanes)) != 0)
        kernel<blender<Value>>()(nullptr, value, lanes, filled, rows);
}

template <class Value>
lane_mask lanes_within(std::span<const Value> rows, std::size_t lanes, Value limit)
{
    return kernel<comparer<Value>>()(rows, lanes, limit)[0];
}

template <class Value>
lane_mask lanes_beyond(std::span<const Value> rows, std::size_t lanes, Value limit)
{
    return kernel<comparer<Value>>()(rows, lanes, limit)[1];
}

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in them
#define ITERLINK_INSTANTIATE(Value)                                                      \
    template void copy_lanes(std::span<const Value>, std::size_t, lane_mask,             \
                             std::span<Value>);                                          \
    template void fill_lanes(std::span<Value>, std::size_t, lane_mask, Value);           \
    template lane_mask lanes_within(std::span<const Value>, std::size_t, Value);         \
    template lane_mask lanes_beyond(std::span<const Value>, std::size_t, Value);
// NOLINTEND(bugprone-macro-parentheses)
ITERLINK_INSTANTIATE(float)
ITERLINK_INSTANTIATE(fixed_llr)
ITERLINK_INSTANTIATE(byte_llr)

} // namespace gr::iterlink::simd
#endif
