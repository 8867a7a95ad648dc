// SPDX-License-Identifier: GPL-3.0-or-later
// The two arithmetics in which the BCJR kernel runs. `times` joins metrics along a path
// and `plus` merges paths. For the MAP algorithm they are the product and the sum of
// probabilities. For max-log-MAP they are the sum and the maximum of logarithms, by
// ln(e^a + e^b) ~ max(a, b). `store` and `load` convert between LLRs and the numbers in a
// vector's lanes.
#if defined(ITERLINK_SEMIRINGS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_SEMIRINGS_INL
#undef ITERLINK_SEMIRINGS_INL
#else
#define ITERLINK_SEMIRINGS_INL
#endif

#include "simd/math-inl.h"

#include <gnuradio/iterlink/limits.h>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

/*!
 * The MAP algorithm on probabilities, which takes one multiply-add for each branch.
 *
 * State metrics are scaled to sum to 2^54 and never fall below 2^-54, so the product of
 * two stays a normal float and no input can zero them all. That floor is e^-75 of the
 * sum, far past what a clipped LLR can show.
 */
struct sum_product {
    using lane = float;
    using tag = float_tag;
    using metric = floats;
    static constexpr std::size_t steps_between_rescaling = 1;

    static HWY_INLINE metric likely() { return splat(0x1p54F); }
    static HWY_INLINE metric impossible() { return splat(0x1p-54F); }
    static HWY_INLINE metric nothing() { return impossible(); }
    static HWY_INLINE metric one() { return splat(1.0F); }
    static HWY_INLINE metric times(metric a, metric b) { return hn::Mul(a, b); }
    static HWY_INLINE metric plus(metric a, metric b) { return hn::Add(a, b); }
    static HWY_INLINE metric first_path(metric a, metric b)
    {
        return hn::MulAdd(a, b, impossible());
    }
    static HWY_INLINE metric add_path(metric a, metric b, metric sum)
    {
        return hn::MulAdd(a, b, sum);
    }
    static HWY_INLINE metric rescaling(metric total)
    {
        return hn::Mul(likely(), hn::ApproximateReciprocal(total));
    }

    static HWY_INLINE metric inverse(metric value) { return hn::Div(one(), value); }

    /*!
     * Above zero if two estimates of a state's metric disagree. Each is relative to that
     * of the best state. If the larger is 2^-d, their base-2 logarithms may differ by
     * 0.004 (1 + d^2). So the likely states, which decide the sign of an LLR, must match
     * closely, and those that only decide the size of a large LLR may differ more.
     */
    static HWY_INLINE metric excess_error(metric a, metric b)
    {
        // The bits of a float are a piecewise linear approximation of its logarithm.
        const auto log2_ratio = [](metric top, metric bottom) HWY_ATTR {
            const auto bits =
                hn::Sub(hn::BitCast(int_tag(), top), hn::BitCast(int_tag(), bottom));
            return hn::Mul(hn::ConvertTo(tag(), bits), splat(0x1p-23F));
        };
        const metric depth = log2_ratio(one(), hn::Max(a, b));
        return hn::NegMulAdd(hn::MulAdd(depth, depth, one()), splat(0.004F),
                             hn::Abs(log2_ratio(a, b)));
    }

    //! The metrics of a bit being 0 and being 1.
    static HWY_INLINE std::array<metric, 2> bit_metrics(metric llr)
    {
        return bit_probabilities(llr);
    }

    static HWY_INLINE metric extrinsic(metric if_zero, metric if_one, metric prior)
    {
        return clip(hn::Sub(log_ratio(if_one, if_zero), prior), limits::llr);
    }

    static HWY_INLINE void store(floats llrs, lane* to)
    {
        hn::Store(sanitise(llrs, limits::llr), tag(), to);
    }
    static HWY_INLINE floats load(const lane* from) { return hn::Load(tag(), from); }
};

//! Max-log-MAP on saturating 16-bit integers, in sixteenths of an LLR.
struct max_log {
    using lane = std::int16_t;
    using tag = hn::ScalableTag<lane>;
    using metric = hn::Vec<tag>;
    //! A branch costs at most 10 bits x 30 x 16, so four of them fit in 16 bits.
    static constexpr std::size_t steps_between_rescaling = 4;
    static constexpr float steps_per_llr = 16.0F;

    static HWY_INLINE metric likely() { return hn::Zero(tag()); }
    static HWY_INLINE metric impossible() { return hn::Set(tag(), -16000); }
    static HWY_INLINE metric nothing() { return hn::Set(tag(), INT16_MIN); }
    static HWY_INLINE metric one() { return hn::Zero(tag()); }
    static HWY_INLINE metric times(metric a, metric b) { return hn::SaturatedAdd(a, b); }
    static HWY_INLINE metric plus(metric a, metric b) { return hn::Max(a, b); }
    static HWY_INLINE metric first_path(metric a, metric b) { return times(a, b); }
    static HWY_INLINE metric add_path(metric a, metric b, metric sum)
    {
        return plus(times(a, b), sum);
    }
    static HWY_INLINE metric rescaling(metric total) { return inverse(total); }
    static HWY_INLINE metric inverse(metric value)
    {
        return hn::SaturatedSub(one(), value);
    }

    /*!
     * Above zero if two estimates of a state's metric disagree. Each is relative to that
     * of the best state. Survivor paths merge exactly, so the estimates must be equal
     * down to an LLR of 10 below the best. Further down, they may differ by a quarter of
     * the extra depth.
     */
    static HWY_INLINE metric excess_error(metric a, metric b)
    {
        const metric exact_depth = hn::Set(tag(), static_cast<lane>(10 * steps_per_llr));
        const metric larger = hn::Max(a, b);
        const metric below = hn::Min(hn::SaturatedAdd(larger, exact_depth), one());
        return hn::SaturatedAdd(hn::SaturatedSub(larger, hn::Min(a, b)),
                                hn::ShiftRight<2>(below));
    }

    static HWY_INLINE std::array<metric, 2> bit_metrics(metric llr)
    {
        return { hn::Min(hn::Neg(llr), likely()), hn::Min(llr, likely()) };
    }

    static HWY_INLINE metric extrinsic(metric if_zero, metric if_one, metric prior)
    {
        constexpr auto limit = static_cast<lane>(limits::llr * steps_per_llr);
        const metric posterior = hn::SaturatedSub(if_one, if_zero);
        return hn::Min(
            hn::Max(hn::SaturatedSub(posterior, prior), hn::Set(tag(), -limit)),
            hn::Set(tag(), limit));
    }

    static HWY_INLINE void store(floats llrs, lane* to)
    {
        const hn::Rebind<lane, float_tag> narrow;
        const floats steps =
            hn::MulAdd(sanitise(llrs, limits::llr), splat(steps_per_llr), splat(rounder));
        const auto whole = hn::Sub(hn::BitCast(int_tag(), steps),
                                   hn::BitCast(int_tag(), splat(rounder)));
        hn::Store(hn::DemoteTo(narrow, whole), narrow, to);
    }
    static HWY_INLINE floats load(const lane* from)
    {
        const auto steps =
            hn::PromoteTo(int_tag(), hn::Load(hn::Rebind<lane, float_tag>(), from));
        return hn::Mul(hn::ConvertTo(float_tag(), steps), splat(1.0F / steps_per_llr));
    }
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
