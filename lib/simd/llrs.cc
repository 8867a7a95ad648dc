// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/llrs.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/llrs.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Combine>
HWY_INLINE void combine_llrs(std::span<const float> left,
                             std::span<const float> priors,
                             std::span<float> out,
                             const Combine& combine)
{
    const float_tag tag;
    std::size_t first = 0;
    // The usual case needs none of the tests of the loop behind it.
    for (; priors.empty() && !left.empty() && first + float_lanes <= out.size();
         first += float_lanes)
        hn::StoreU(clip(combine(hn::LoadU(tag, &left[first]), splat(0.0F)), limits::llr),
                   tag, &out[first]);
    for (; first < out.size(); first += float_lanes) {
        std::array<float, float_lanes> scratch;
        const auto load = [&](std::span<const float> llrs) HWY_ATTR {
            return llrs.empty() ? splat(0.0F)
                                : hn::LoadU(tag, padded(llrs, first, scratch));
        };
        const floats prior = sanitise(load(priors), limits::llr);
        const floats result = clip(combine(load(left), prior), limits::llr);
        if (HWY_LIKELY(first + float_lanes <= out.size())) {
            hn::StoreU(result, tag, &out[first]);
        } else {
            hn::StoreU(result, tag, scratch.data());
            std::copy_n(scratch.data(), out.size() - first, &out[first]);
        }
    }
}

HWY_FLATTEN void add_llrs_in_lanes(std::span<const float> first,
                                   std::span<const float> second,
                                   std::span<float> sums)
{
    combine_llrs(first, second, sums, [](floats llr, floats prior) HWY_ATTR {
        return hn::Add(sanitise(llr, limits::llr), prior);
    });
}

HWY_FLATTEN void subtract_priors_in_lanes(std::span<const float> posteriors,
                                          std::span<const float> priors,
                                          std::span<float> extrinsics)
{
    combine_llrs(posteriors, priors, extrinsics,
                 [](floats llr, floats prior) HWY_ATTR { return hn::Sub(llr, prior); });
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(add_llrs, add_llrs_in_lanes);
ITERLINK_KERNEL(subtract_priors, subtract_priors_in_lanes);

} // namespace gr::iterlink::simd
#endif
