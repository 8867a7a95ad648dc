// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/batch.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/batch.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/messages-inl.h"
#include "simd/dispatch.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Calls quad(first lane, column) for each quad of each vector of lanes, and
//! single(lane, column) instead if the frames are too short for that.
template <class Quad, class Single>
HWY_INLINE void
each_part(std::size_t lanes, std::size_t length, const Quad& quad, const Single& single)
{
    if (length < 4) {
        for (std::size_t value = 0; value < lanes * length; ++value)
            single(value % lanes, value / lanes);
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
                hn::Store(four[at], float_tag(), &rows[(column + at) * lanes + first]);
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
                four[at] = hn::Load(float_tag(), &rows[(column + at) * lanes + first]);
            });
            store_quad(four,
                       [&](std::size_t lane) { return frames[first + lane] + column; });
        },
        [&](std::size_t lane, std::size_t column) {
            frames[lane][column] = rows[column * lanes + lane];
        });
}

template <class Value>
HWY_INLINE void
clear_lanes_of(std::span<Value> rows, std::size_t lanes, lane_mask cleared)
{
    const hn::ScalableTag<Value> tag;
    cleared &= first_lanes(lanes);
    if (cleared == first_lanes(lanes))
        return std::fill(rows.begin(), rows.end(), Value());
    for (std::size_t first = 0; first < lanes && cleared != 0; first += hn::Lanes(tag)) {
        const auto zeroed = mask_of(tag, cleared >> first);
        for (std::size_t at = first; at < rows.size(); at += lanes)
            hn::Store(hn::IfThenZeroElse(zeroed, hn::Load(tag, &rows[at])), tag,
                      &rows[at]);
    }
}

HWY_FLATTEN void
clear_lanes_in_lanes(std::span<float> rows, std::size_t lanes, lane_mask cleared)
{
    clear_lanes_of(rows, lanes, cleared);
}

HWY_FLATTEN void clear_fixed_lanes_in_lanes(std::span<fixed_llr> rows, lane_mask cleared)
{
    clear_lanes_of(rows, hn::Lanes(fixed_tag()), cleared);
}

HWY_FLATTEN void copy_lanes_in_lanes(std::span<const float> rows,
                                     std::size_t lanes,
                                     lane_mask copied,
                                     std::span<float> copy)
{
    const float_tag tag;
    for (std::size_t first = 0; first < lanes; first += float_lanes) {
        const auto changed = mask_of(tag, copied >> first);
        for (std::size_t at = first; at < rows.size(); at += lanes)
            hn::Store(hn::IfThenElse(changed, hn::Load(tag, &rows[at]),
                                     hn::Load(tag, &copy[at])),
                      tag, &copy[at]);
    }
}

template <std::size_t Count, class Value>
HWY_INLINE void copy_at_once(const fixed_lanes<Value>* sources, std::span<Value> copy)
{
    const row_tag<Value> tag;
    std::array<const Value*, Count> rows;
    std::array<hn::Mask<row_tag<Value>>, Count> masks;
    unrolled<Count>([&](auto source) HWY_ATTR {
        rows[source] = sources[source].rows;
        masks[source] = mask_of(tag, sources[source].copied);
    });
    for (std::size_t at = 0; at < copy.size(); at += hn::Lanes(tag)) {
        auto row = hn::Load(tag, &copy[at]);
        unrolled<Count>([&](auto source) HWY_ATTR {
            row = hn::IfThenElse(masks[source], hn::Load(tag, rows[source] + at), row);
        });
        hn::Store(row, tag, &copy[at]);
    }
}

template <class Value>
HWY_INLINE void copy_from(std::span<const fixed_lanes<Value>> sources,
                          std::span<Value> copy)
{
    for (; sources.size() >= 3; sources = sources.subspan(3))
        copy_at_once<3>(sources.data(), copy);
    if (sources.size() == 2)
        copy_at_once<2>(sources.data(), copy);
    else if (sources.size() == 1)
        copy_at_once<1>(sources.data(), copy);
}

HWY_FLATTEN void
copy_fixed_lanes_in_lanes(std::span<const fixed_lanes<fixed_llr>> sources,
                          std::span<fixed_llr> copy)
{
    copy_from(sources, copy);
}

HWY_FLATTEN void copy_byte_lanes_in_lanes(std::span<const fixed_lanes<byte_llr>> sources,
                                          std::span<byte_llr> copy)
{
    copy_from(sources, copy);
}

template <class Value>
HWY_INLINE bit_row decisions_at(const Value* llrs)
{
    const row_tag<Value> tag;
    return static_cast<bit_row>(bits_of(tag, hn::Gt(hn::Load(tag, llrs), hn::Zero(tag))));
}

HWY_FLATTEN void decide_rows_in_lanes(std::span<const float> rows,
                                      std::span<bit_row> decisions)
{
    const std::size_t lanes = rows.size() / decisions.size();
    const float* row = rows.data();
    for (bit_row& decided : decisions) {
        decided = decisions_at(row);
        if (lanes > float_lanes)
            decided |= decisions_at(row + float_lanes) << float_lanes;
        row += lanes;
    }
}

template <class Value>
HWY_INLINE void
decide_chosen_rows(const Value* rows, const int* index, std::span<bit_row> decisions)
{
    for (bit_row& decided : decisions)
        decided = decisions_at(rows + *index++ * hn::Lanes(row_tag<Value>()));
}

HWY_FLATTEN void decide_fixed_rows_in_lanes(const fixed_llr* rows,
                                            const int* indices,
                                            std::span<bit_row> decisions)
{
    decide_chosen_rows(rows, indices, decisions);
}

HWY_FLATTEN void decide_byte_rows_in_lanes(const byte_llr* rows,
                                           const int* indices,
                                           std::span<bit_row> decisions)
{
    decide_chosen_rows(rows, indices, decisions);
}

HWY_FLATTEN void make_certain_in_lanes(std::span<const float> posteriors,
                                       std::size_t lanes,
                                       lane_mask certain,
                                       std::span<float> llrs)
{
    const float_tag tag;
    for (std::size_t first = 0; first < lanes && certain != 0; first += float_lanes) {
        const auto changed = mask_of(tag, certain >> first);
        for (std::size_t at = first; at < llrs.size(); at += lanes)
            hn::Store(hn::IfThenElse(changed,
                                     hn::CopySignToAbs(splat(limits::llr),
                                                       hn::Load(tag, &posteriors[at])),
                                     hn::Load(tag, &llrs[at])),
                      tag, &llrs[at]);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(frames_to_rows_in_lanes);
HWY_EXPORT(rows_to_frames_in_lanes);
HWY_EXPORT(clear_lanes_in_lanes);
HWY_EXPORT(clear_fixed_lanes_in_lanes);
HWY_EXPORT(copy_lanes_in_lanes);
HWY_EXPORT(copy_fixed_lanes_in_lanes);
HWY_EXPORT(copy_byte_lanes_in_lanes);
HWY_EXPORT(decide_rows_in_lanes);
HWY_EXPORT(decide_fixed_rows_in_lanes);
HWY_EXPORT(decide_byte_rows_in_lanes);
HWY_EXPORT(make_certain_in_lanes);

void frames_to_rows(std::span<const float* const> frames, std::span<float> rows)
{
    ITERLINK_DISPATCH(frames_to_rows_in_lanes)(frames, rows);
}

void rows_to_frames(std::span<const float> rows, std::span<float* const> frames)
{
    ITERLINK_DISPATCH(rows_to_frames_in_lanes)(rows, frames);
}

void clear_lanes(std::span<float> rows, std::size_t lanes, lane_mask cleared)
{
    ITERLINK_DISPATCH(clear_lanes_in_lanes)(rows, lanes, cleared);
}

void clear_fixed_lanes(std::span<fixed_llr> rows, lane_mask cleared)
{
    ITERLINK_DISPATCH(clear_fixed_lanes_in_lanes)(rows, cleared);
}

void copy_lanes(std::span<const float> rows,
                std::size_t lanes,
                lane_mask copied,
                std::span<float> copy)
{
    ITERLINK_DISPATCH(copy_lanes_in_lanes)(rows, lanes, copied, copy);
}

void copy_fixed_lanes(std::span<const fixed_lanes<byte_llr>> sources,
                      std::span<byte_llr> copy)
{
    ITERLINK_DISPATCH(copy_byte_lanes_in_lanes)(sources, copy);
}

void copy_fixed_lanes(std::span<const fixed_lanes<fixed_llr>> sources,
                      std::span<fixed_llr> copy)
{
    ITERLINK_DISPATCH(copy_fixed_lanes_in_lanes)(sources, copy);
}

void decide_rows(std::span<const float> rows, std::span<bit_row> decisions)
{
    ITERLINK_DISPATCH(decide_rows_in_lanes)(rows, decisions);
}

void decide_fixed_rows(std::span<const fixed_llr> rows,
                       std::span<const int> indices,
                       std::span<bit_row> decisions)
{
    ITERLINK_DISPATCH(decide_fixed_rows_in_lanes)(rows.data(), indices.data(), decisions);
}

void decide_fixed_rows(std::span<const byte_llr> rows,
                       std::span<const int> indices,
                       std::span<bit_row> decisions)
{
    ITERLINK_DISPATCH(decide_byte_rows_in_lanes)(rows.data(), indices.data(), decisions);
}

void make_certain(std::span<const float> posteriors,
                  std::size_t lanes,
                  lane_mask certain,
                  std::span<float> llrs)
{
    ITERLINK_DISPATCH(make_certain_in_lanes)(posteriors, lanes, certain, llrs);
}

} // namespace gr::iterlink::simd
#endif
