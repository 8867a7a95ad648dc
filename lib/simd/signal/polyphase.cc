// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signal/polyphase.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signal/polyphase.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! When every output uses the same filter phase, each lane can compute a different
//! output. Returns the number of outputs written.
HWY_INLINE std::size_t filter_with_fixed_phase(const float* weights,
                                               std::span<const float> in,
                                               std::span<sample> out)
{
    constexpr std::size_t vectors = 4;
    constexpr std::size_t stride = vectors * float_lanes;
    auto* parts = reinterpret_cast<float*>(out.data());
    std::size_t first = 0;
    for (; first + stride <= 2 * out.size() &&
           first + stride + 2 * (polyphase_taps - 1UL) <= in.size();
         first += stride) {
        std::array<floats, vectors> sums;
        sums.fill(splat(0.0F));
        for (std::size_t tap = 0; tap < 2UL * polyphase_taps; tap += 2)
            unrolled<vectors>([&](auto i) HWY_ATTR {
                sums[i] =
                    hn::MulAdd(hn::LoadU(float_tag(), &in[first + tap + i * float_lanes]),
                               splat(weights[tap]), sums[i]);
            });
        unrolled<vectors>([&](auto i) HWY_ATTR {
            hn::StoreU(sums[i], float_tag(), parts + first + i * float_lanes);
        });
    }
    return first / 2;
}

//! Adds up the complex values in a vector.
template <class Tag>
HWY_INLINE void store_sum([[maybe_unused]] hn::Vec<Tag> parts,
                          [[maybe_unused]] Tag tag,
                          [[maybe_unused]] sample& sum)
{
#if HWY_TARGET != HWY_SCALAR
    if constexpr (hn::MaxLanes(Tag()) == 2) {
        hn::StoreU(parts, tag, reinterpret_cast<float*>(&sum));
    } else {
        const hn::Half<Tag> half;
        store_sum(hn::Add(hn::LowerHalf(half, parts), hn::UpperHalf(half, parts)), half,
                  sum);
    }
#endif
}

HWY_FLATTEN void polyphase_in_lanes(std::span<const float> taps,
                                    std::span<const sample> in,
                                    double start,
                                    double step,
                                    std::span<sample> out)
{
    // The vectors are narrow, since summing the lanes of a wide one costs more than the
    // products.
    const hn::CappedTag<float, 8> tag;
    constexpr std::size_t lanes = hn::MaxLanes(tag);
    constexpr std::size_t row = 2 * polyphase_taps;
    constexpr std::int64_t phases = 1 << polyphase_bits;
    const auto time_of = [&](std::size_t item) {
        return static_cast<std::int64_t>(
            std::floor((start + static_cast<double>(item) * step) * phases + 0.5));
    };
    std::size_t item = 0;
    if (const std::int64_t time = time_of(0);
        step == 1 && time >= 0 && time >> polyphase_bits < std::ssize(in))
        item =
            filter_with_fixed_phase(&taps[(time & (phases - 1)) * row],
                                    as_floats(in.subspan(time >> polyphase_bits)), out);
    for (; item < out.size(); ++item) {
        const std::int64_t time = time_of(item);
        const std::int64_t first = time >> polyphase_bits;
        std::array<float, row> scratch;
        const float* values = scratch.data();
        if (HWY_LIKELY(first >= 0 && first + polyphase_taps <= std::ssize(in)))
            values = &as_floats(in)[2 * first];
        else
            for (std::int64_t part = 0; part < std::ssize(scratch); ++part)
                scratch[part] =
                    2 * first + part >= 0 && 2 * first + part < 2 * std::ssize(in)
                        ? as_floats(in)[2 * first + part]
                        : 0;
        const float* weights = &taps[(time & (phases - 1)) * row];
        std::array sums{ hn::Zero(tag), hn::Zero(tag) };
        unrolled<row / lanes>([&](auto part) HWY_ATTR {
            sums[part % 2] =
                hn::MulAdd(hn::LoadU(tag, values + part * lanes),
                           hn::LoadU(tag, weights + part * lanes), sums[part % 2]);
        });
        if constexpr (lanes == 1)
            out[item] = sample(hn::GetLane(sums[0]), hn::GetLane(sums[1]));
        else
            store_sum(hn::Add(sums[0], sums[1]), tag, out[item]);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(polyphase, polyphase_in_lanes);

} // namespace gr::iterlink::simd
#endif
