// SPDX-License-Identifier: GPL-3.0-or-later
// The check-node updates of an LDPC decoder, with one check in each vector lane.
#if defined(ITERLINK_CHECK_RULES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_CHECK_RULES_INL
#undef ITERLINK_CHECK_RULES_INL
#else
#define ITERLINK_CHECK_RULES_INL
#endif

#include "simd/decoding/ldpc.h"
#include "simd/decoding/messages-inl.h"

#include <gnuradio/iterlink/limits.h>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Weight>
constexpr std::size_t max_edges = limits::check_weight;
template <std::size_t Weight>
constexpr std::size_t max_edges<constant<Weight>> = Weight;

template <class T, class Weight>
using per_edge = std::array<T, max_edges<Weight>>;

/*!
 * The relative probabilities that an even and an odd number of hard decisions are wrong.
 * The magnitude of the check's LLR is ln(even / odd). This equals the tanh rule, but
 * keeps its precision for large LLRs. Each edge at most doubles the two values, so the
 * range of a float sets limits::check_weight.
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
 * ln(x) within 1.1e-4 for x >= 1, and 88 for infinity. A float's bit pattern is a
 * piecewise linear approximation of its logarithm, and a polynomial corrects it within
 * each octave.
 */
HWY_INLINE floats log_above_one(floats x)
{
    const int_tag ints;
    const auto bits = hn::Sub(hn::BitCast(ints, x), hn::BitCast(ints, splat(1.0F)));
    const floats mantissa_bits = hn::BitCast(float_tag(), hn::Set(ints, 0x007fffff));
    const floats t = hn::Sub(hn::OrAnd(splat(1.0F), x, mantissa_bits), splat(1.0F));
    const floats correction = hn::MulAdd(
        t, hn::MulAdd(t, splat(0.05566478F), splat(-0.16406337F)), splat(0.30364923F));
    return hn::MulAdd(hn::NegMulAdd(t, t, t), correction,
                      hn::Mul(hn::ConvertTo(float_tag(), bits),
                              splat(std::numbers::ln2_v<float> * 0x1p-23F)));
}

// A rule has three steps. metric() converts each incoming LLR to the rule's own measure
// of reliability. combine() replaces each edge's metric by the combination of all the
// other edges' metrics. magnitude() converts that to the magnitude of the outgoing LLR.
struct sum_product_rule {
    //! One check is a long chain of dependent operations, so several are interleaved to
    //! keep the processor busy.
    static constexpr std::size_t checks_at_once = 4;

    //! The odds that the hard decision is wrong: exp(-|LLR|).
    static HWY_INLINE floats metric(floats llr)
    {
        return exp_negative(hn::Or(llr, splat(-0.0F)));
    }
    static HWY_INLINE floats magnitude(floats odds)
    {
        return hn::Min(log_above_one(odds), splat(limits::llr));
    }

    template <class Weight>
    static HWY_INLINE void combine(per_edge<floats, Weight>& metrics, Weight weight)
    {
        per_edge<error_odds, Weight> before;
        error_odds running{ splat(1.0F), splat(0.0F) };
        const auto take = [&](std::size_t taken, floats metric) HWY_ATTR {
            running =
                taken == 0 ? error_odds{ splat(1.0F), metric } : running.with(metric);
        };
        each(weight, [&](auto edge) HWY_ATTR {
            before[edge] = running;
            take(edge, metrics[edge]);
        });
        each(weight, [&](auto done) HWY_ATTR {
            const std::size_t edge = weight - 1 - done;
            const error_odds others = done == 0   ? before[edge]
                                      : edge == 0 ? running
                                                  : before[edge].with(running);
            take(done, std::exchange(metrics[edge], hn::Div(others.even, others.odd)));
        });
    }
};

struct min_sum_rule {
    static HWY_INLINE floats metric(floats llr) { return hn::Abs(llr); }
    static HWY_INLINE floats magnitude(floats least) { return least; }

    template <class Weight>
    static HWY_INLINE void combine(per_edge<floats, Weight>& metrics, Weight weight)
    {
        floats least = splat(-filler_llr);
        floats second = least;
        each(weight, [&](auto edge) HWY_ATTR {
            second = hn::Min(second, hn::Max(least, metrics[edge]));
            least = hn::Min(least, metrics[edge]);
        });
        const auto normalised = [](floats metric) HWY_ATTR {
            return hn::Min(hn::Mul(splat(min_sum_scale), metric), splat(limits::llr));
        };
        const floats to_weakest = normalised(second);
        const floats to_others = normalised(least);
        each(weight, [&](auto edge) HWY_ATTR {
            metrics[edge] =
                hn::IfThenElse(hn::Eq(metrics[edge], least), to_weakest, to_others);
        });
    }
};

//! The check degrees of codes near rate 1/2 are unrolled.
template <class Update>
HWY_INLINE void with_weight(std::size_t edges, const Update& update)
{
    if (edges == 6)
        update(constant<6>());
    else if (edges == 7)
        update(constant<7>());
    else
        update(edges);
}

/*!
 * Updates `Checks` check nodes of degree `edges` in each lane. Their edges are numbered
 * consecutively. All variable-to-check messages are read with incoming(edge) before the
 * first call of write(edge, incoming message, outgoing message).
 */
template <class Rule, std::size_t Checks, class Read, class Write>
HWY_INLINE void update_checks(std::size_t edges, const Read& incoming, const Write& write)
{
    const auto update = [&](auto weight) HWY_ATTR {
        std::array<per_edge<floats, decltype(weight)>, Checks> in;
        std::array<per_edge<floats, decltype(weight)>, Checks> metrics;
        std::array<floats, Checks> signs;
        for (std::size_t check = 0; check < Checks; ++check) {
            // A negative LLR means bit 0, so the product of the signs is negated once for
            // each edge.
            signs[check] = splat(weight % 2 == 0 ? 0.0F : -0.0F);
            each(weight, [&](auto edge) HWY_ATTR {
                in[check][edge] = incoming(check * weight + edge);
                metrics[check][edge] = Rule::metric(in[check][edge]);
                signs[check] = hn::Xor(signs[check], in[check][edge]);
            });
        }
        for (std::size_t check = 0; check < Checks; ++check)
            Rule::combine(metrics[check], weight);
        for (std::size_t check = 0; check < Checks; ++check)
            each(weight, [&](auto edge) HWY_ATTR {
                write(check * weight + edge, in[check][edge],
                      hn::CopySignToAbs(Rule::magnitude(metrics[check][edge]),
                                        hn::Xor(signs[check], in[check][edge])));
            });
    };
    with_weight(edges, update);
}

//! The min-sum rule of update_checks(), in fixed point.
template <class Weight, class Read, class Write>
HWY_INLINE void
update_fixed_checks_of(Weight edges, const Read& incoming, const Write& write)
{
    per_edge<fixed_llrs, Weight> in;
    fixed_llrs least = splat_fixed(limits::llr / min_sum_scale);
    fixed_llrs second = least;
    fixed_llrs signs = splat_fixed(edges % 2 == 0 ? 0 : -1);
    each(edges, [&](auto edge) HWY_ATTR {
        // The most negative number has no magnitude in 16 bits.
        in[edge] = hn::Max(incoming(edge), splat_fixed(-2000));
        const fixed_llrs magnitude = hn::Abs(in[edge]);
        second = hn::Min(second, hn::Max(least, magnitude));
        least = hn::Min(least, magnitude);
        signs = hn::Xor(signs, in[edge]);
    });
    const fixed_llrs to_weakest = scaled(second, min_sum_scale);
    const fixed_llrs to_others = scaled(least, min_sum_scale);
    each(edges, [&](auto edge) HWY_ATTR {
        const fixed_llrs magnitude =
            hn::IfThenElse(hn::Eq(hn::Abs(in[edge]), least), to_weakest, to_others);
        const fixed_llrs negative = hn::ShiftRight<15>(hn::Xor(signs, in[edge]));
        write(edge, in[edge], hn::Sub(hn::Xor(magnitude, negative), negative));
    });
}

template <class Read, class Write>
HWY_INLINE void
update_fixed_checks(std::size_t edges, const Read& incoming, const Write& write)
{
    with_weight(edges, [&](auto weight)
                           HWY_ATTR { update_fixed_checks_of(weight, incoming, write); });
}

using byte_magnitudes = hn::Vec<hn::RebindToUnsigned<byte_tag>>;

//! Multiplies by min_sum_scale, and rounds. Vectors multiply only pairs of bytes.
HWY_INLINE byte_llrs normalised(byte_magnitudes magnitudes)
{
#if HWY_TARGET == HWY_SCALAR
    const float product = min_sum_scale * static_cast<float>(hn::GetLane(magnitudes));
    return hn::Set(byte_tag(), static_cast<byte_llr>(std::lround(product)));
#else
    const hn::Repartition<std::int16_t, byte_tag> pairs;
    const auto factor =
        hn::Set(pairs, static_cast<std::int16_t>(min_sum_scale * 0x1p15F));
    const auto both = hn::BitCast(pairs, magnitudes);
    const auto low = hn::MulFixedPoint15(hn::And(both, hn::Set(pairs, 0xff)), factor);
    const auto high = hn::MulFixedPoint15(hn::ShiftRight<8>(both), factor);
    return hn::BitCast(byte_tag(), hn::Or(low, hn::ShiftLeft<8>(high)));
#endif
}

//! The min-sum rule of update_checks(), in bytes.
template <class Weight, class Read, class Write>
HWY_INLINE void update_byte_checks(Weight edges, const Read& incoming, const Write& write)
{
    // The most negative byte has a magnitude only as an unsigned one.
    const hn::RebindToUnsigned<byte_tag> tag;
    const auto magnitude = [&](byte_llrs llr)
                               HWY_ATTR { return hn::BitCast(tag, hn::Abs(llr)); };
    const auto with_sign_of = [](byte_llrs sign, byte_llrs llr) HWY_ATTR {
        return hn::IfNegativeThenElse(sign, hn::Neg(llr), llr);
    };
    per_edge<byte_llrs, Weight> in;
    byte_magnitudes least = hn::Set(tag, INT8_MAX);
    byte_magnitudes second = least;
    byte_llrs signs = hn::Set(byte_tag(), edges % 2 == 0 ? 0 : -1);
    each(edges, [&](auto edge) HWY_ATTR {
        in[edge] = incoming(edge);
        second = hn::Min(second, hn::Max(least, magnitude(in[edge])));
        least = hn::Min(least, magnitude(in[edge]));
        signs = hn::Xor(signs, in[edge]);
    });
    const byte_llrs to_weakest = with_sign_of(signs, normalised(second));
    const byte_llrs to_others = with_sign_of(signs, normalised(least));
    each(edges, [&](auto edge) HWY_ATTR {
        const auto is_weakest =
            hn::RebindMask(byte_tag(), hn::Eq(magnitude(in[edge]), least));
        write(edge, in[edge],
              with_sign_of(in[edge], hn::IfThenElse(is_weakest, to_weakest, to_others)));
    });
}

HWY_INLINE floats sum(floats a, floats b) { return hn::Add(a, b); }
HWY_INLINE floats difference(floats a, floats b) { return hn::Sub(a, b); }
HWY_INLINE fixed_llrs sum(fixed_llrs a, fixed_llrs b) { return hn::SaturatedAdd(a, b); }
HWY_INLINE fixed_llrs difference(fixed_llrs a, fixed_llrs b)
{
    return hn::SaturatedSub(a, b);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
