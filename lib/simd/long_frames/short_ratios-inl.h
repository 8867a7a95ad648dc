// SPDX-License-Identifier: GPL-3.0-or-later
// Vectors of likelihood ratios, to and from 16 bits.
#if defined(ITERLINK_SHORT_RATIOS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_SHORT_RATIOS_INL
#undef ITERLINK_SHORT_RATIOS_INL
#else
#define ITERLINK_SHORT_RATIOS_INL
#endif

#include "simd/decoding/messages.h"
#include "simd/long_frames/ratio_frames.h"
#include "simd/math-inl.h"

#include <gnuradio/iterlink/limits.h>

#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

using short_tag = hn::Rebind<short_ratio, float_tag>;

HWY_INLINE floats load_short(const short_ratio* messages)
{
    return hn::BitCast(float_tag(), hn::ShiftLeft<16>(hn::PromoteTo(
                                        int_tag(), hn::Load(short_tag(), messages))));
}

HWY_INLINE void store_short(floats ratios, short_ratio* messages)
{
    const float largest = std::exp(largest_ratio_llr);
    const auto bits = hn::BitCast(
        int_tag(), hn::Min(hn::Max(ratios, splat(1 / largest)), splat(largest)));
    hn::Store(hn::DemoteTo(short_tag(),
                           hn::ShiftRight<16>(hn::Add(bits, hn::Set(int_tag(), 0x8000)))),
              short_tag(), messages);
}

//! exp_negative() holds for positive numbers too, as long as the result fits a float.
HWY_INLINE floats ratio_of(floats llr)
{
    return exp_negative(hn::Min(llr, splat(limits::llr)));
}

//! The LLRs within 0.03. The bits of a float are a piecewise linear approximation of its
//! logarithm.
HWY_INLINE floats rough_llrs(const short_ratio* messages)
{
    constexpr float ln2 = std::numbers::ln2_v<float>;
    const auto bits = hn::PromoteTo(int_tag(), hn::Load(short_tag(), messages));
    return hn::MulAdd(hn::ConvertTo(float_tag(), bits), splat(ln2 / 128),
                      splat((0.043F - 127) * ln2));
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
