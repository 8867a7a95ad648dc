// SPDX-License-Identifier: GPL-3.0-or-later
// What a parity check says to each of its bits, in every lane at once.
#if defined(ITERLINK_CHECK_RULES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_CHECK_RULES_INL
#undef ITERLINK_CHECK_RULES_INL
#else
#define ITERLINK_CHECK_RULES_INL
#endif

#include "simd/decoding/ldpc.h"
#include "simd/math-inl.h"

#include <gnuradio/iterlink/limits.h>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Weight>
constexpr std::size_t most_edges = limits::check_weight;
template <std::size_t Weight>
constexpr std::size_t most_edges<constant<Weight>> = Weight;

template <class T, class Weight>
using per_edge = std::array<T, most_edges<Weight>>;

/*!
 * The odds that an even and an odd number of hard decisions are wrong. Unlike the tanh
 * rule, this keeps its precision for strong LLRs. Each edge at most doubles them, which
 * sets limits::check_weight.
 */
struct error_odds {
    floats even;
    floats odd;

    HWY_INLINE error_odds with(floats wrong) const
    {
        return { hn::MulAdd(odd, wrong, even), hn::MulAdd(even, wrong, odd) };
    }
    HWY_INLINE error_odds with(const error_odds& other) const
    {
        return { hn::MulAdd(even, other.even, hn::Mul(odd, other.odd)),
                 hn::MulAdd(even, other.odd, hn::Mul(odd, other.even)) };
    }
};

/*!
 * ln(x) within 1.1e-4 for x >= 1, and 88 for infinity. A float's bits are its logarithm,
 * but for a bulge within each octave.
 */
HWY_INLINE floats log_above_one(floats x)
{
    const int_tag ints;
    const auto bits = hn::Sub(hn::BitCast(ints, x), hn::BitCast(ints, splat(1.0F)));
    const floats mantissa_bits = hn::BitCast(float_tag(), hn::Set(ints, 0x007fffff));
    const floats t = hn::Sub(hn::OrAnd(splat(1.0F), x, mantissa_bits), splat(1.0F));
    const floats bulge = hn::MulAdd(
        t, hn::MulAdd(t, splat(0.05566478F), splat(-0.16406337F)), splat(0.30364923F));
    return hn::MulAdd(hn::NegMulAdd(t, t, t), bulge,
                      hn::Mul(hn::ConvertTo(float_tag(), bits),
                              splat(std::numbers::ln2_v<float> * 0x1p-23F)));
}

/*
 * A rule takes each LLR to a doubt, replaces each doubt of a check by what all the others
 * say together, and takes that back to the magnitude of an LLR.
 */
struct sum_product_rule {
    //! One check is a long chain, which leaves the processor idle without others beside
    //! it.
    static constexpr std::size_t checks_at_once = 4;

    static HWY_INLINE floats doubt(floats llr)
    {
        return exp_negative(hn::Or(llr, splat(-0.0F)));
    }
    static HWY_INLINE floats magnitude(floats odds)
    {
        return hn::Min(log_above_one(odds), splat(limits::llr));
    }

    template <class Weight>
    static HWY_INLINE void combine(per_edge<floats, Weight>& doubts, Weight weight)
    {
        per_edge<error_odds, Weight> before;
        error_odds running{ splat(1.0F), splat(0.0F) };
        const auto take = [&](std::size_t taken, floats doubt) HWY_ATTR {
            running = taken == 0 ? error_odds{ splat(1.0F), doubt } : running.with(doubt);
        };
        each(weight, [&](auto edge) HWY_ATTR {
            before[edge] = running;
            take(edge, doubts[edge]);
        });
        each(weight, [&](auto done) HWY_ATTR {
            const std::size_t edge = weight - 1 - done;
            const error_odds others = done == 0   ? before[edge]
                                      : edge == 0 ? running
                                                  : before[edge].with(running);
            take(done, std::exchange(doubts[edge], hn::Div(others.even, others.odd)));
        });
    }
};

struct min_sum_rule {
    static constexpr std::size_t checks_at_once = 1;

    static HWY_INLINE floats doubt(floats llr) { return hn::Abs(llr); }
    static HWY_INLINE floats magnitude(floats least) { return least; }

    template <class Weight>
    static HWY_INLINE void combine(per_edge<floats, Weight>& doubts, Weight weight)
    {
        floats least = splat(-filler_llr);
        floats second = least;
        each(weight, [&](auto edge) HWY_ATTR {
            second = hn::Min(second, hn::Max(least, doubts[edge]));
            least = hn::Min(least, doubts[edge]);
        });
        // The weakest edge alone overstates what a check knows.
        const auto said = [](floats doubt) HWY_ATTR {
            return hn::Min(hn::Mul(splat(0.8F), doubt), splat(limits::llr));
        };
        const floats to_weakest = said(second);
        const floats to_others = said(least);
        each(weight, [&](auto edge) HWY_ATTR {
            doubts[edge] =
                hn::IfThenElse(hn::Eq(doubts[edge], least), to_weakest, to_others);
        });
    }
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
