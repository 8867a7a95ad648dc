// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signal/acquisition.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signal/acquisition.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/signal/complexes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

HWY_INLINE float total_of(floats values)
{
    return hn::GetLane(hn::SumOfLanes(float_tag(), values));
}

HWY_FLATTEN void subtract_crossfade_in_lanes(std::span<const sample> in,
                                             const sample* earlier,
                                             const sample* later,
                                             const float* rising,
                                             sample* out)
{
    const auto* given = reinterpret_cast<const float*>(in.data());
    const auto* from = reinterpret_cast<const float*>(earlier);
    const auto* to = reinterpret_cast<const float*>(later);
    const float_tag tag;
    for (std::size_t start = 0; start < in.size(); start += crossfade_piece) {
        floats before = splat(0.0F);
        floats after = splat(0.0F);
        for (std::size_t at = 2 * start; at < 2 * (start + crossfade_piece);
             at += float_lanes) {
            const floats value = hn::LoadU(tag, given + at);
            const floats old = hn::LoadU(tag, from + at);
            const floats cleaned =
                hn::NegMulAdd(hn::LoadU(tag, rising + at),
                              hn::Sub(hn::LoadU(tag, to + at), old), hn::Sub(value, old));
            hn::StoreU(cleaned, tag, reinterpret_cast<float*>(out) + at);
            before = hn::MulAdd(value, value, before);
            after = hn::MulAdd(cleaned, cleaned, after);
        }
        if (total_of(hn::NegMulAdd(before, splat(2.0F), after)) > 0)
            std::copy_n(&in[start], crossfade_piece, out + start);
    }
}

HWY_FLATTEN sample symbol_rate_line_in_lanes(std::span<const sample> samples)
{
    floats real = splat(0.0F);
    floats imaginary = splat(0.0F);
    for (std::size_t first = 0; 2 * first < samples.size(); first += float_lanes) {
        const auto [even, odd] = load_samples<2>(samples, first);
        const complexes next =
            load_samples<2>({ samples.data() + 1, samples.size() }, first)[1];
        real = hn::Add(
            real, hn::Sub(add_energy(even, splat(0.0F)), add_energy(odd, splat(0.0F))));
        imaginary =
            hn::MulAdd(odd.real, hn::Sub(even.real, next.real),
                       hn::MulAdd(odd.imaginary, hn::Sub(even.imaginary, next.imaginary),
                                  imaginary));
    }
    return { total_of(real), total_of(imaginary) };
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(subtract_crossfade, subtract_crossfade_in_lanes);
ITERLINK_KERNEL(symbol_rate_line, symbol_rate_line_in_lanes);

} // namespace gr::iterlink::simd
#endif
