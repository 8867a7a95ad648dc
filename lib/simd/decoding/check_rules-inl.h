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

//! The odds that the hard decision is wrong: exp(-|LLR|).
HWY_INLINE floats error_odds_of(floats llr)
{
    return exp_negative(hn::Or(llr, splat(-0.0F)));
}

// Each rule reads all variable-to-check messages with incoming(check, edge), and then
// calls write(check, edge, incoming message, outgoing message). A negative LLR means bit
// 0, so the product of the signs is negated once for each edge.

/*!
 * The exact sum-product rule, on the same edge of several checks in turn.
 * Their running odds then stay in registers, whatever the checks' degree.
 */
template <std::size_t Checks, class Read, class Write>
HWY_INLINE void
update_by_odds(std::size_t weight, const Read& incoming, const Write& write)
{
    struct edge_state {
        floats llr;
        floats wrong;
        error_odds before;
    };
    std::array<std::array<edge_state, Checks>, limits::check_weight> edges;
    std::array<error_odds, Checks> running;
    std::array<floats, Checks> signs;
    unrolled<Checks>([&](auto check) HWY_ATTR {
        const floats llr = incoming(check, 0);
        edges[0][check].llr = llr;
        running[check] = { splat(1.0F), error_odds_of(llr) };
        signs[check] = hn::Xor(llr, splat(weight % 2 == 0 ? 0.0F : -0.0F));
    });
    for (std::size_t edge = 1; edge < weight; ++edge)
        unrolled<Checks>([&](auto check) HWY_ATTR {
            const floats llr = incoming(check, edge);
            const floats wrong = error_odds_of(llr);
            edges[edge][check] = { llr, wrong, running[check] };
            running[check] = running[check].with(wrong);
            signs[check] = hn::Xor(signs[check], llr);
        });
    const auto send = [&](std::size_t edge, std::size_t check,
                          const error_odds& others) HWY_ATTR {
        const floats llr = edges[edge][check].llr;
        write(check, edge, llr,
              hn::CopySignToAbs(hn::Min(log_above_one(hn::Div(others.even, others.odd)),
                                        splat(limits::llr)),
                                hn::Xor(signs[check], llr)));
    };
    running.fill({ splat(1.0F), splat(0.0F) });
    for (std::size_t edge = weight - 1; edge > 0; --edge)
        unrolled<Checks>([&](auto check) HWY_ATTR {
            send(edge, check, edges[edge][check].before.with(running[check]));
            running[check] = running[check].with(edges[edge][check].wrong);
        });
    unrolled<Checks>([&](auto check) HWY_ATTR { send(0, check, running[check]); });
}

/*!
 * The sum-product rule on 16-bit magnitudes. Two edges combine as
 *
 *     min(a, b) - f(|a - b|) + f(a + b),   with f(x) = ln(1 + e^-x),
 *
 * and a fourth power that reaches zero at 5.55 gives f within 0.02.
 */
struct box_plus {
    //! The magnitudes have three more bits than the messages.
    static constexpr int finer_bits = 3;
    static constexpr float end_of_power = 5.55F;

    static HWY_INLINE fixed_llrs of_llr(float llr, int bits = finer_bits)
    {
        return hn::Set(
            fixed_tag(),
            static_cast<fixed_llr>(llr * ldpc_llr_steps * static_cast<float>(1 << bits)));
    }

    static HWY_INLINE fixed_llrs magnitude(fixed_llrs llr)
    {
        return hn::ShiftLeft<finer_bits>(hn::Min(hn::Abs(llr), of_llr(limits::llr, 0)));
    }

    static HWY_INLINE fixed_llrs coarser(fixed_llrs magnitude)
    {
        return scaled(magnitude, 1.0F / (1 << finer_bits));
    }

    static HWY_INLINE fixed_llrs combine(fixed_llrs a, fixed_llrs b)
    {
        const hn::RebindToUnsigned<fixed_tag> tag;
        const auto correction = [&](auto x) HWY_ATTR {
            const auto end = hn::BitCast(tag, of_llr(end_of_power));
            const fixed_llrs rest = hn::BitCast(fixed_tag(), hn::SaturatedSub(end, x));
            const fixed_llrs base = hn::ShiftLeft<2>(rest);
            const fixed_llrs square = hn::MulFixedPoint15(base, base);
            return hn::BitCast(tag, hn::MulFixedPoint15(square, square));
        };
        const auto least = hn::BitCast(tag, hn::Min(a, b));
        const auto total = hn::Add(hn::BitCast(tag, a), hn::BitCast(tag, b));
        const auto apart = hn::BitCast(tag, hn::Abs(hn::Sub(a, b)));
        return hn::BitCast(
            fixed_tag(),
            hn::SaturatedSub(hn::Add(least, correction(total)), correction(apart)));
    }
};

//! As update_by_odds(), in fixed point.
template <std::size_t Checks, class Read, class Write>
HWY_INLINE void
update_by_box_plus(std::size_t weight, const Read& incoming, const Write& write)
{
    struct edge_state {
        fixed_llrs llr;
        fixed_llrs magnitude;
        fixed_llrs before;
    };
    std::array<std::array<edge_state, Checks>, limits::check_weight> edges;
    std::array<fixed_llrs, Checks> running;
    std::array<fixed_llrs, Checks> signs;
    signs.fill(splat_fixed(weight % 2 == 0 ? 0 : -1));
    const auto take = [&](std::size_t edge, std::size_t check) HWY_ATTR {
        const fixed_llrs llr = incoming(check, edge);
        signs[check] = hn::Xor(signs[check], llr);
        edges[edge][check].llr = llr;
        return edges[edge][check].magnitude = box_plus::magnitude(llr);
    };
    const auto send = [&](std::size_t edge, std::size_t check,
                          fixed_llrs others) HWY_ATTR {
        const fixed_llrs llr = edges[edge][check].llr;
        const fixed_llrs size = box_plus::coarser(others);
        const fixed_llrs negative = hn::ShiftRight<15>(hn::Xor(signs[check], llr));
        write(check, edge, llr, hn::Sub(hn::Xor(size, negative), negative));
    };
    const auto each_check = [](const auto& body) HWY_ATTR { unrolled<Checks>(body); };

    const std::size_t last = weight - 1;
    each_check([&](auto check) HWY_ATTR { running[check] = take(0, check); });
    if (last == 0)
        return each_check(
            [&](auto check) HWY_ATTR { send(0, check, box_plus::of_llr(limits::llr)); });
    for (std::size_t edge = 1; edge < last; ++edge)
        each_check([&](auto check) HWY_ATTR {
            edges[edge][check].before = running[check];
            running[check] = box_plus::combine(running[check], take(edge, check));
        });
    each_check([&](auto check) HWY_ATTR { take(last, check); });
    each_check([&](auto check) HWY_ATTR {
        send(last, check, std::exchange(running[check], edges[last][check].magnitude));
    });
    for (std::size_t edge = last - 1; edge > 0; --edge)
        each_check([&](auto check) HWY_ATTR {
            const edge_state& own = edges[edge][check];
            send(edge, check, box_plus::combine(own.before, running[check]));
            running[check] = box_plus::combine(running[check], own.magnitude);
        });
    each_check([&](auto check) HWY_ATTR { send(0, check, running[check]); });
}

/*!
 * Piecewise linear corrections to the least of two magnitudes, in any format. The exact
 * rule is min(a, b) - f(|a - b|) + f(a + b), with f(x) = ln(1 + e^-x).
 */
template <class Tag>
class corrected_minimum
{
    using Message = hn::TFromD<Tag>;
    static constexpr bool is_float = std::is_same_v<Message, float>;

public:
    //! Without a sign, even the most negative integer has a magnitude.
    using tag = std::conditional_t<is_float, Tag, hn::RebindToUnsigned<Tag>>;
    using magnitudes = hn::Vec<tag>;

    //! A byte's limit leaves a total room for more than one message.
    static HWY_INLINE magnitudes clipped(magnitudes value)
    {
        return hn::Min(value, of_llr(sizeof(Message) == 1 ? 9.5F : limits::llr));
    }

    //! With f(x) as 0.75 - x / 2, and without the last term, which is small for large
    //! LLRs.
    static HWY_INLINE magnitudes roughly(magnitudes a, magnitudes b)
    {
        return hn::Min(hn::Min(a, b), excess(mean(a, b), of_llr(0.75F)));
    }

    //! With f(x) as (1.7 - x) / 4. That is too little, to make up for an edge's own
    //! share.
    static HWY_INLINE magnitudes gently(magnitudes a, magnitudes b)
    {
        const magnitudes least = hn::Min(a, b);
        const magnitudes apart = hn::Sub(hn::Max(a, b), least);
        const magnitudes loss =
            hn::Min(excess(of_llr(1.7F), apart), hn::Add(least, least));
        return excess(least, quarter(loss));
    }

private:
    static HWY_INLINE magnitudes of_llr(float llr)
    {
        return hn::Set(tag(), static_cast<hn::TFromD<tag>>(llr * steps_of<Message> +
                                                           (is_float ? 0 : 0.5F)));
    }

    static HWY_INLINE magnitudes excess(magnitudes a, magnitudes b)
    {
        if constexpr (is_float)
            return hn::ZeroIfNegative(hn::Sub(a, b));
        else
            return hn::SaturatedSub(a, b);
    }

    static HWY_INLINE magnitudes mean(magnitudes a, magnitudes b)
    {
        if constexpr (is_float)
            return hn::Mul(hn::Add(a, b), hn::Set(tag(), 0.5F));
        else
            return hn::AverageRound(a, b);
    }

    static HWY_INLINE magnitudes quarter(magnitudes value)
    {
        return mean(mean(value, hn::Zero(tag())), hn::Zero(tag()));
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

template <class Weight>
constexpr std::size_t most_edges = limits::check_weight;
template <std::size_t Weight>
constexpr std::size_t most_edges<constant<Weight>> = Weight;

/*!
 * The corrected min-sum rule, on one check. The weakest edge is sent the combination of
 * all others. Those are sent the combination of all edges, to which their own adds
 * little.
 */
template <class Tag, class Weight, class Read, class Write>
HWY_INLINE void
update_by_min_sum(Tag tag, Weight edges, const Read& incoming, const Write& write)
{
    using combine = corrected_minimum<Tag>;
    const typename combine::tag sizes;
    const auto size_of = [&](auto llr)
                             HWY_ATTR { return hn::BitCast(sizes, hn::Abs(llr)); };
    std::array<hn::Vec<Tag>, most_edges<Weight>> in;
    auto least = hn::Set(sizes, std::numeric_limits<hn::TFromD<Tag>>::max());
    auto rest = least;
    auto signs = edges % 2 == 0 ? hn::Zero(tag) : hn::SignBit(tag);
    each(edges, [&](auto edge) HWY_ATTR {
        in[edge] = incoming(0, edge);
        const auto larger = hn::Max(least, size_of(in[edge]));
        rest = edge < 2 ? larger : combine::roughly(rest, larger);
        least = hn::Min(least, size_of(in[edge]));
        signs = hn::Xor(signs, in[edge]);
    });
    const auto with_sign_of = [](auto sign, auto llr) HWY_ATTR {
        if constexpr (std::is_same_v<hn::TFromD<Tag>, float>)
            return hn::Xor(llr, hn::And(sign, splat(-0.0F)));
        else
            return hn::IfNegativeThenElse(sign, hn::Neg(llr), llr);
    };
    const auto message = [&](auto size) HWY_ATTR {
        return with_sign_of(signs, hn::BitCast(tag, combine::clipped(size)));
    };
    const auto to_weakest = message(rest);
    const auto to_others = message(combine::gently(rest, least));
    each(edges, [&](auto edge) HWY_ATTR {
        const auto is_weakest = hn::RebindMask(tag, hn::Eq(size_of(in[edge]), least));
        write(0, edge, in[edge],
              with_sign_of(in[edge], hn::IfThenElse(is_weakest, to_weakest, to_others)));
    });
}

/*!
 * `changed`, unless a byte's total has saturated. That has lost a part of its messages,
 * and taking them out again would wear it down until it flips. So it stays as it is.
 */
template <class Vector>
HWY_INLINE Vector unless_saturated(Vector total, Vector changed)
{
    if constexpr (sizeof(hn::TFromV<Vector>) == 1) {
        const hn::DFromV<Vector> tag;
        const hn::RebindToUnsigned<decltype(tag)> sizes;
        const auto is_saturated =
            hn::Gt(hn::BitCast(sizes, hn::Abs(total)), hn::Set(sizes, INT8_MAX - 1));
        return hn::IfThenElse(hn::RebindMask(tag, is_saturated), total, changed);
    } else {
        return changed;
    }
}

/*!
 * Updates `vectors` vectors of checks of one degree, which share no variable. Every
 * layout decodes through this, and so they all give the same bits. It reads a variable's
 * total with load(vector, edge), and writes it with store(vector, edge, total).
 */
template <check_rule Rule, class Tag, class Message, class Load, class Store>
HWY_INLINE void update_checks(Tag tag,
                              std::size_t vectors,
                              std::size_t weight,
                              Message* messages,
                              iterated_lanes lanes,
                              const Load& load,
                              const Store& store)
{
    constexpr std::size_t width = hn::MaxLanes(tag);
    const auto active = mask_of(tag, lanes.active);
    const auto fresh = mask_of(tag, lanes.fresh);
    std::size_t first = 0;
    const auto update = [&](auto count, auto edges) HWY_ATTR {
        const auto earlier = [&](std::size_t check, std::size_t edge) HWY_ATTR {
            return hn::IfThenZeroElse(
                fresh, hn::Load(tag, messages + (check * edges + edge) * width));
        };
        const auto incoming = [&](std::size_t check, std::size_t edge) HWY_ATTR {
            const auto total = load(first + check, edge);
            const auto others =
                unless_saturated(total, minus(total, earlier(check, edge)));
            if constexpr (std::is_same_v<Message, float> || Rule == check_rule::min_sum)
                return others;
            else // The most negative integer has no magnitude.
                return hn::Max(others,
                               hn::Set(tag, -std::numeric_limits<Message>::max()));
        };
        const auto write = [&](std::size_t check, std::size_t edge, auto others,
                               auto message) HWY_ATTR {
            message = hn::IfThenElse(active, message, earlier(check, edge));
            hn::Store(message, tag, messages + (check * edges + edge) * width);
            store(first + check, edge, unless_saturated(others, plus(others, message)));
        };
        for (; first + count <= vectors;
             first += count, messages += count * edges * width) {
            if constexpr (Rule == check_rule::min_sum)
                update_by_min_sum(tag, edges, incoming, write);
            else if constexpr (std::is_same_v<Message, float>)
                update_by_odds<count>(edges, incoming, write);
            else
                update_by_box_plus<count>(edges, incoming, write);
        }
    };
    if constexpr (Rule == check_rule::min_sum) {
        with_weight(weight, [&](auto edges) HWY_ATTR { update(constant<1>(), edges); });
    } else {
        // One check is a long chain of dependent operations, so several are interleaved.
        update(constant<4>(), weight);
        update(constant<1>(), weight);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
