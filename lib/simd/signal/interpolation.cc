// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signal/interpolation.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signal/interpolation.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Writes the even and the odd outputs of some inputs in turn.
HWY_INLINE void store_in_turn(floats even, floats odd, std::size_t first, float* out)
{
#if HWY_TARGET == HWY_SCALAR
    float* pair = out + first / 2 * 4 + first % 2;
    pair[0] = hn::GetLane(even);
    pair[2] = hn::GetLane(odd);
#else
    const hn::Repartition<double, float_tag> samples;
    hn::StoreInterleaved2(hn::BitCast(samples, even), hn::BitCast(samples, odd), samples,
                          reinterpret_cast<double*>(out + 2 * first));
#endif
}

// The even and the odd outputs are two filters of the same inputs.
HWY_FLATTEN void interpolate_by_two_in_lanes(std::span<const float, polyphase_taps> taps,
                                             std::span<const sample> in,
                                             std::span<sample> out,
                                             std::size_t skipped)
{
    constexpr std::size_t vectors = 4;
    constexpr std::size_t piece = 512; // outputs
    constexpr std::size_t delays = polyphase_taps / 2;
    std::array<sample, delays + piece / 2> near_an_end;
    std::array<sample, piece> last;
    for (std::size_t start = 0; start < out.size(); start += piece) {
        // Before the first input, this wraps around to a large number.
        const std::size_t oldest = (skipped + start) / 2 - delays;
        const bool inside =
            oldest < in.size() && oldest + near_an_end.size() <= in.size();
        for (std::size_t at = 0; !inside && at < near_an_end.size(); ++at)
            near_an_end[at] = oldest + at < in.size() ? in[oldest + at] : 0;
        const auto* inputs =
            reinterpret_cast<const float*>(inside ? &in[oldest] : near_an_end.data());
        const bool whole = start + piece <= out.size();
        auto* parts = reinterpret_cast<float*>(whole ? &out[start] : last.data());
        for (std::size_t first = 0; first < piece; first += vectors * float_lanes) {
            std::array<floats, vectors> even;
            even.fill(splat(0.0F));
            std::array<floats, vectors> odd = even;
            for (std::size_t delay = 0; delay < delays; ++delay)
                unrolled<vectors>([&](auto at) HWY_ATTR {
                    const floats values =
                        hn::LoadU(float_tag(), inputs + first + 2 * (delays - delay) +
                                                   at * float_lanes);
                    even[at] = hn::MulAdd(values, splat(taps[2 * delay]), even[at]);
                    odd[at] = hn::MulAdd(values, splat(taps[2 * delay + 1]), odd[at]);
                });
            unrolled<vectors>([&](auto at) HWY_ATTR {
                store_in_turn(even[at], odd[at], first + at * float_lanes, parts);
            });
        }
        if (!whole)
            std::copy_n(last.begin(), out.size() - start, &out[start]);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(interpolate_by_two_in_lanes);

void interpolate_by_two(std::span<const float, polyphase_taps> taps,
                        std::span<const sample> in,
                        std::span<sample> out,
                        std::size_t skipped)
{
    ITERLINK_DISPATCH(interpolate_by_two_in_lanes)(taps, in, out, skipped);
}

} // namespace gr::iterlink::simd
#endif
