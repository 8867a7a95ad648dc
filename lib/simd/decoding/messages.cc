// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/messages.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/messages.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/messages-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

HWY_FLATTEN void fixed_in(std::span<const float> llrs, std::span<fixed_llr> fixed)
{
    llrs_to_messages(llrs, fixed_llr_steps, fixed);
}

HWY_FLATTEN void fixed_out(std::span<const fixed_llr> fixed, std::span<float> llrs)
{
    each_vector_of(llrs.size(),
                   [=](std::size_t /*first*/, auto load, auto store) HWY_ATTR {
                       store(llrs_of(load(fixed.data()), fixed_llr_steps), llrs.data());
                   });
}

HWY_FLATTEN void ratios_in(std::span<const float> llrs, std::span<float> ratios)
{
    each_vector_of(
        ratios.size(), [=](std::size_t /*first*/, auto load, auto store) HWY_ATTR {
            const auto odds =
                bit_probabilities(sanitise(load(llrs.data()), largest_ratio_llr));
            store(hn::Div(odds[1], odds[0]), ratios.data());
        });
}

HWY_FLATTEN void ratios_out(std::span<const float> ratios, std::span<float> llrs)
{
    each_vector_of(llrs.size(),
                   [=](std::size_t /*first*/, auto load, auto store) HWY_ATTR {
                       store(log_ratio(load(ratios.data()), splat(1.0F)), llrs.data());
                   });
}

std::size_t lanes_here(std::size_t value_bytes)
{
    if (value_bytes == sizeof(byte_llr))
        return hn::MaxLanes(hn::ScalableTag<byte_llr>());
    return value_bytes == sizeof(float) ? float_lanes : hn::MaxLanes(fixed_tag());
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(to_fixed_point, fixed_in);
ITERLINK_KERNEL(from_fixed_point, fixed_out);
ITERLINK_KERNEL(to_likelihood_ratios, ratios_in);
ITERLINK_KERNEL(from_likelihood_ratios, ratios_out);
ITERLINK_KERNEL(values_in_vector, lanes_here);

std::size_t lanes_of(std::size_t value_bytes)
{
    return std::min<std::size_t>(32, values_in_vector(value_bytes));
}

} // namespace gr::iterlink::simd
#endif
