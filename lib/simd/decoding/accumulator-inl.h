// SPDX-License-Identifier: GPL-3.0-or-later
// The messages of accumulator.h, and the way to their cells.
#if defined(ITERLINK_ACCUMULATOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_ACCUMULATOR_INL
#undef ITERLINK_ACCUMULATOR_INL
#else
#define ITERLINK_ACCUMULATOR_INL
#endif

#include "simd/decoding/accumulator.h"
#include "simd/flush_denormals.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! About e^20. The product of four such ratios still fits a float.
inline constexpr float largest_ratio = 4.85e8F;

template <std::size_t Values>
using track_message = std::array<floats, Values>;
using bit_message = track_message<1>;
using pair_message = track_message<accumulator_tracks::pair_values>;

HWY_INLINE floats clip_ratio(floats ratio, float largest)
{
    return hn::Min(hn::Max(ratio, splat(1 / largest)), splat(largest));
}

//! Keeps a message within largest_ratio of knowing nothing.
HWY_INLINE bit_message limited(bit_message message)
{
    return { clip_ratio(message[0], largest_ratio) };
}

HWY_INLINE pair_message limited(pair_message message)
{
    normalise(message.data(), constant<4>(), message.data());
    unrolled<4>([&](auto value) HWY_ATTR {
        message[value] = hn::Max(message[value], splat(1 / largest_ratio));
    });
    return message;
}

//! Two independent messages about the same bits.
template <std::size_t Values>
HWY_INLINE track_message<Values> combined(track_message<Values> a,
                                          const track_message<Values>& b)
{
    unrolled<Values>([&](auto value)
                         HWY_ATTR { a[value] = hn::Mul(a[value], b[value]); });
    return a;
}

HWY_INLINE bit_message xor_of(const bit_message& a, const bit_message& b)
{
    return { hn::Div(hn::Add(a[0], b[0]), hn::MulAdd(a[0], b[0], splat(1.0F))) };
}

HWY_INLINE pair_message xor_of(const pair_message& a, const pair_message& b)
{
    pair_message sums;
    unrolled<4>([&](auto sum) HWY_ATTR {
        sums[sum] = hn::MulAdd(a[1], b[sum ^ 1], hn::Mul(a[0], b[sum]));
        sums[sum] = hn::MulAdd(a[3], b[sum ^ 3], hn::MulAdd(a[2], b[sum ^ 2], sums[sum]));
    });
    normalise(sums.data(), constant<4>(), sums.data());
    return sums;
}

//! Reads and writes vectors of messages through a list of cells, of which each vector
//! takes `Cells`.
template <std::size_t Values, std::size_t Cells>
struct cell_access {
    using message = track_message<Values>;

    const std::uint32_t* cells;
    float* messages;

    HWY_INLINE message load(std::size_t vector) const
    {
        message found;
        unrolled<Values>([&](auto value) HWY_ATTR {
            const float* plane = messages + value * float_lanes;
            if constexpr (Cells == 1) {
                found[value] = hn::Load(float_tag(), plane + cells[vector]);
            } else {
                HWY_ALIGN std::array<float, float_lanes> lanes;
                unrolled<Cells>([&](auto lane) {
                    lanes[lane] = plane[cells[vector * Cells + lane]];
                });
                found[value] = hn::Load(float_tag(), lanes.data());
            }
        });
        return found;
    }

    HWY_INLINE void store(const message& stored, std::size_t vector) const
    {
        unrolled<Values>([&](auto value) HWY_ATTR {
            float* plane = messages + value * float_lanes;
            if constexpr (Cells == 1) {
                hn::Store(stored[value], float_tag(), plane + cells[vector]);
            } else {
                HWY_ALIGN std::array<float, float_lanes> lanes;
                hn::Store(stored[value], float_tag(), lanes.data());
                unrolled<Cells>([&](auto lane) {
                    plane[cells[vector * Cells + lane]] = lanes[lane];
                });
            }
        });
    }
};

//! Calls body(access, vectors).
template <std::size_t Values, class Body>
HWY_INLINE void with_access(std::size_t frames,
                            const std::vector<std::uint32_t>& cells,
                            float* messages,
                            const Body& body)
{
    [[maybe_unused]] const flush_denormals flushing;
    if (frames == 1)
        body(cell_access<Values, float_lanes>{ cells.data(), messages },
             cells.size() / float_lanes);
    else
        body(cell_access<Values, 1>{ cells.data(), messages }, cells.size());
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
