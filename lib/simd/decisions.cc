// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decisions.h"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decisions.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

float decide_in_lanes(std::span<const float> llrs, std::span<std::uint8_t> bytes)
{
    constexpr float largest = std::numeric_limits<float>::max();
    const hn::CappedTag<float, 8> tag;
    constexpr std::size_t lanes = hn::MaxLanes(tag);
    auto min_magnitude = hn::Set(tag, largest);
    for (std::size_t byte = 0; byte < bytes.size(); ++byte) {
        std::array<float, 8> scratch;
        const float* eight = padded(llrs, 8 * byte, scratch, -largest);
        unsigned decided = 0;
        for (std::size_t first = 0; first < 8; first += lanes) {
            const auto llr = hn::LoadU(tag, eight + first);
            min_magnitude = hn::Min(min_magnitude,
                                    hn::IfThenElseZero(hn::Eq(llr, llr), hn::Abs(llr)));
            std::array<std::uint8_t, 8> ones;
            hn::StoreMaskBits(tag, hn::Gt(hn::Reverse(tag, llr), hn::Zero(tag)),
                              ones.data());
            decided = decided << lanes | ones[0];
        }
        bytes[byte] = static_cast<std::uint8_t>(decided);
    }
    return hn::GetLane(hn::MinOfLanes(tag, min_magnitude));
}

double expected_errors_in_lanes(std::span<const float> llrs)
{
    constexpr float max_llr = 60.0F;
    return sum_in_batches(llrs.size(), [&](std::size_t first) HWY_ATTR {
        std::array<float, float_lanes> scratch;
        const floats llr = hn::LoadU(float_tag(), padded(llrs, first, scratch, max_llr));
        const floats odds = exp_negative(hn::Neg(hn::Abs(sanitise(llr, max_llr))));
        return hn::Div(odds, hn::Add(odds, splat(1.0F)));
    });
}

double cross_entropy_in_lanes(std::span<const float> llrs, std::span<const float> signs)
{
    constexpr float max_llr = 60.0F;
    return std::numbers::log2e *
           sum_in_batches(llrs.size(), [&](std::size_t first) HWY_ATTR {
               std::array<float, float_lanes> scratch;
               const floats llr =
                   hn::LoadU(float_tag(), padded(llrs, first, scratch, max_llr));
               const floats signed_llr =
                   hn::Mul(sanitise(llr, max_llr),
                           hn::LoadU(float_tag(), padded(signs, first, scratch, 1.0F)));
               const floats odds = exp_negative(hn::Neg(hn::Abs(signed_llr)));
               return hn::Sub(log_ratio(hn::Add(odds, splat(1.0F)), splat(1.0F)),
                              hn::Min(signed_llr, splat(0.0F)));
           });
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(decide, decide_in_lanes);
ITERLINK_KERNEL(expected_errors, expected_errors_in_lanes);
ITERLINK_KERNEL(cross_entropy_bits, cross_entropy_in_lanes);

} // namespace gr::iterlink::simd
#endif
