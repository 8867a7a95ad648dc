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

//! Converts float_lanes values at a time. The last few go through a copy.
template <class From, class To, class Convert>
HWY_INLINE void convert_all(std::span<const From> in, std::span<To> out, Convert convert)
{
    const hn::Rebind<From, float_tag> from;
    const hn::Rebind<To, float_tag> to;
    std::size_t first = 0;
    for (; first + float_lanes <= out.size(); first += float_lanes)
        hn::StoreU(convert(hn::LoadU(from, &in[first])), to, &out[first]);
    if (first == out.size())
        return;
    std::array<From, float_lanes> last_in{};
    std::array<To, float_lanes> last_out;
    std::copy(in.begin() + first, in.end(), last_in.begin());
    hn::StoreU(convert(hn::LoadU(from, last_in.data())), to, last_out.data());
    std::copy_n(last_out.begin(), out.size() - first, &out[first]);
}

HWY_FLATTEN void fixed_in(std::span<const float> llrs,
                          float limit,
                          float steps,
                          std::span<fixed_llr> fixed)
{
    convert_all(llrs, fixed, [=](floats llr) HWY_ATTR {
        return hn::DemoteTo(hn::Rebind<fixed_llr, float_tag>(),
                            hn::NearestInt(hn::Mul(sanitise(llr, limit), splat(steps))));
    });
}

HWY_FLATTEN void
bytes_in(std::span<const float> llrs, float steps, std::span<byte_llr> fixed)
{
    convert_all(llrs, fixed, [=](floats llr) HWY_ATTR {
        return hn::DemoteTo(hn::Rebind<byte_llr, float_tag>(),
                            hn::NearestInt(clip(hn::Mul(llr, splat(steps)), INT8_MAX)));
    });
}

HWY_FLATTEN void
fixed_out(std::span<const fixed_llr> fixed, float steps, std::span<float> llrs)
{
    convert_all(fixed, llrs, [=](auto llr) HWY_ATTR {
        return hn::Mul(hn::ConvertTo(float_tag(), hn::PromoteTo(int_tag(), llr)),
                       splat(1 / steps));
    });
}

HWY_FLATTEN void ratios_in(std::span<const float> llrs, std::span<float> ratios)
{
    convert_all(llrs, ratios, [](floats llr) HWY_ATTR {
        const auto odds = bit_probabilities(sanitise(llr, largest_ratio_llr));
        return hn::Div(odds[1], odds[0]);
    });
}

HWY_FLATTEN void ratios_out(std::span<const float> ratios, std::span<float> llrs)
{
    convert_all(ratios, llrs,
                [](floats ratio) HWY_ATTR { return log_ratio(ratio, splat(1.0F)); });
}

std::size_t lanes_here(std::size_t value_bytes)
{
    if (value_bytes == sizeof(byte_llr))
        return hn::MaxLanes(byte_tag());
    return value_bytes == sizeof(float) ? float_lanes : hn::MaxLanes(fixed_tag());
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(fixed_in);
HWY_EXPORT(bytes_in);
HWY_EXPORT(fixed_out);
HWY_EXPORT(ratios_in);
HWY_EXPORT(ratios_out);
HWY_EXPORT(lanes_here);

std::size_t lanes_of(std::size_t value_bytes)
{
    return ITERLINK_DISPATCH(lanes_here)(value_bytes);
}

void to_fixed_point(std::span<const float> llrs, std::span<fixed_llr> fixed)
{
    ITERLINK_DISPATCH(fixed_in)(llrs, limits::llr, fixed_llr_steps, fixed);
}

void from_fixed_point(std::span<const fixed_llr> fixed, std::span<float> llrs)
{
    totals_from_fixed_point(fixed, fixed_llr_steps, llrs);
}

void totals_to_fixed_point(std::span<const float> llrs,
                           float steps,
                           std::span<fixed_llr> fixed)
{
    ITERLINK_DISPATCH(fixed_in)(llrs, INT16_MAX / steps, steps, fixed);
}

void totals_to_fixed_point(std::span<const float> llrs,
                           float steps,
                           std::span<byte_llr> fixed)
{
    ITERLINK_DISPATCH(bytes_in)(llrs, steps, fixed);
}

void totals_from_fixed_point(std::span<const fixed_llr> fixed,
                             float steps,
                             std::span<float> llrs)
{
    ITERLINK_DISPATCH(fixed_out)(fixed, steps, llrs);
}

void to_likelihood_ratios(std::span<const float> llrs, std::span<float> ratios)
{
    ITERLINK_DISPATCH(ratios_in)(llrs, ratios);
}

void from_likelihood_ratios(std::span<const float> ratios, std::span<float> llrs)
{
    ITERLINK_DISPATCH(ratios_out)(ratios, llrs);
}

} // namespace gr::iterlink::simd
#endif
