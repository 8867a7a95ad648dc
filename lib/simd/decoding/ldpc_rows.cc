// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/ldpc_rows.h"

#include "simd/flush_denormals.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/ldpc_rows.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/check_rules-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

/*!
 * update_checks() for the sum-product rule, on the same edge of several checks in turn.
 * Their running odds then stay in registers, whatever the checks' degree.
 */
template <std::size_t Checks, class Read, class Write>
HWY_INLINE void
update_side_by_side(std::size_t weight, const Read& incoming, const Write& write)
{
    using rule = sum_product_rule;
    struct edge_state {
        floats llr;
        floats wrong;
        error_odds before;
    };
    std::array<std::array<edge_state, Checks>, limits::check_weight> edges;
    std::array<error_odds, Checks> running;
    std::array<floats, Checks> signs;
    unrolled<Checks>([&](auto check) HWY_ATTR {
        const floats llr = incoming(check * weight);
        edges[0][check].llr = llr;
        running[check] = { splat(1.0F), rule::metric(llr) };
        signs[check] = hn::Xor(llr, splat(weight % 2 == 0 ? 0.0F : -0.0F));
    });
    for (std::size_t edge = 1; edge < weight; ++edge)
        unrolled<Checks>([&](auto check) HWY_ATTR {
            const floats llr = incoming(check * weight + edge);
            const floats wrong = rule::metric(llr);
            edges[edge][check] = { llr, wrong, running[check] };
            running[check] = running[check].with(wrong);
            signs[check] = hn::Xor(signs[check], llr);
        });
    const auto send = [&](std::size_t edge, std::size_t check,
                          const error_odds& others) HWY_ATTR {
        const floats llr = edges[edge][check].llr;
        write(check * weight + edge, llr,
              hn::CopySignToAbs(rule::magnitude(hn::Div(others.even, others.odd)),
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
        return hn::Set(fixed_tag(),
                       static_cast<fixed_llr>(llr * sum_product_steps *
                                              static_cast<float>(1 << bits)));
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

//! As update_side_by_side(), in fixed point.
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
        // The most negative number has no magnitude in 16 bits.
        const fixed_llrs llr =
            hn::Max(incoming(check * weight + edge), splat_fixed(-2000));
        signs[check] = hn::Xor(signs[check], llr);
        edges[edge][check].llr = llr;
        return edges[edge][check].magnitude = box_plus::magnitude(llr);
    };
    const auto send = [&](std::size_t edge, std::size_t check,
                          fixed_llrs others) HWY_ATTR {
        const fixed_llrs llr = edges[edge][check].llr;
        const fixed_llrs size = box_plus::coarser(others);
        const fixed_llrs negative = hn::ShiftRight<15>(hn::Xor(signs[check], llr));
        write(check * weight + edge, llr, hn::Sub(hn::Xor(size, negative), negative));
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

//! What an iteration does in its marked lanes.
enum class marked { change, start_afresh };

template <check_rule Rule, marked Meaning, class Message>
HWY_INLINE void iterate_rows(const check_groups& checks,
                             Message* totals,
                             Message* messages,
                             lane_mask marks)
{
    const hn::ScalableTag<Message> tag;
    constexpr std::size_t lanes = hn::MaxLanes(tag);
    const auto mask = mask_of(tag, marks);
    const std::uint32_t* variables = checks.variables.data();
    const std::uint32_t* weight = checks.weights.data();
    const auto update = [&](auto count) HWY_ATTR {
        const auto last_message = [=](std::size_t edge) HWY_ATTR {
            const auto stored = hn::Load(tag, messages + edge * lanes);
            return Meaning == marked::start_afresh ? hn::IfThenZeroElse(mask, stored)
                                                   : stored;
        };
        const auto incoming = [=](std::size_t edge) HWY_ATTR {
            return difference(hn::Load(tag, totals + variables[edge] * lanes),
                              last_message(edge));
        };
        const auto write = [=](std::size_t edge, auto others, auto message) HWY_ATTR {
            Message* total = totals + variables[edge] * lanes;
            const auto old = last_message(edge);
            if constexpr (Meaning == marked::change)
                message = hn::IfThenElse(mask, message, old);
            hn::Store(message, tag, messages + edge * lanes);
            // With several checks at once, another may have updated the total meanwhile.
            hn::Store(Rule == check_rule::min_sum
                          ? sum(others, message)
                          : sum(hn::Load(tag, total), difference(message, old)),
                      tag, total);
        };
        if constexpr (std::is_same_v<Message, float>)
            update_side_by_side<count>(*weight, incoming, write);
        else if constexpr (Rule == check_rule::sum_product)
            update_by_box_plus<count>(*weight, incoming, write);
        else
            update_fixed_checks(*weight, incoming, write);
        variables += count * *weight;
        messages += count * *weight * lanes;
        weight += count;
    };
    constexpr std::size_t several = sum_product_rule::checks_at_once;
    const std::uint32_t* end = weight + checks.weights.size();
    while (weight != end && *weight == 0)
        ++weight;
    while (weight != end) {
        if constexpr (Rule == check_rule::sum_product) {
            if (end - weight >= std::ptrdiff_t{ several } &&
                weight[several - 1] == *weight) {
                update(constant<several>());
                continue;
            }
        }
        update(constant<1>());
    }
}

//! A negative LLR means bit 0, so a check holds if its sign bits add up to its degree.
template <class Message>
HWY_INLINE lane_mask solved_rows(const check_groups& checks,
                                 std::span<const Message> totals,
                                 lane_mask pending)
{
    constexpr std::size_t checks_between_looks = 8;
    const row_tag<Message> tag;
    const hn::RebindToSigned<decltype(tag)> ints;
    const auto* rows = reinterpret_cast<const hn::Vec<decltype(tag)>*>(totals.data());
    const std::uint32_t* variable = checks.variables.data();
    auto failed = hn::Zero(ints);
    for (std::size_t check = 0; check < checks.weights.size() && pending != 0; ++check) {
        const std::size_t weight = checks.weights[check];
        auto signs = weight % 2 == 0 ? hn::Zero(ints) : hn::SignBit(ints);
        with_weight(weight, [&](auto edges) HWY_ATTR {
            each(edges, [&](auto edge) HWY_ATTR {
                signs = hn::Xor(signs, hn::BitCast(ints, rows[variable[edge]]));
            });
        });
        variable += weight;
        failed = hn::Or(failed, signs);
        if (check % checks_between_looks == 0 || check + 1 == checks.weights.size())
            pending &= ~bits_of(ints, hn::Lt(failed, hn::Zero(ints)));
    }
    if (pending == 0)
        return 0;
    auto undecided = hn::FirstN(tag, 0);
    for (std::size_t row = 0; row < totals.size() / hn::Lanes(tag); ++row) {
        if constexpr (std::is_same_v<Message, float>)
            undecided =
                hn::Or(undecided, hn::Le(hn::Abs(rows[row]), splat(undecided_llr)));
        else
            undecided = hn::Or(undecided, hn::Eq(rows[row], hn::Zero(tag)));
    }
    return pending & ~bits_of(tag, undecided);
}

HWY_FLATTEN void iterate_float_in_lanes(const check_groups& checks,
                                        float* totals,
                                        float* messages,
                                        lane_mask pending)
{
    [[maybe_unused]] const flush_denormals flushing;
    iterate_rows<check_rule::sum_product, marked::change>(checks, totals, messages,
                                                          pending);
}

HWY_FLATTEN void iterate_fixed_in_lanes(const check_groups& checks,
                                        check_rule rule,
                                        fixed_llr* totals,
                                        fixed_llr* messages,
                                        lane_mask pending)
{
    if (rule == check_rule::sum_product)
        iterate_rows<check_rule::sum_product, marked::change>(checks, totals, messages,
                                                              pending);
    else
        iterate_rows<check_rule::min_sum, marked::change>(checks, totals, messages,
                                                          pending);
}

HWY_FLATTEN void iterate_stream_in_lanes(const check_groups& checks,
                                         check_rule rule,
                                         fixed_llr* totals,
                                         fixed_llr* messages,
                                         lane_mask fresh)
{
    if (rule == check_rule::sum_product)
        iterate_rows<check_rule::sum_product, marked::start_afresh>(checks, totals,
                                                                    messages, fresh);
    else
        iterate_rows<check_rule::min_sum, marked::start_afresh>(checks, totals, messages,
                                                                fresh);
}

HWY_FLATTEN void iterate_bytes_in_lanes(const check_groups& checks,
                                        byte_llr* totals,
                                        byte_llr* messages,
                                        lane_mask fresh)
{
    const byte_tag tag;
    constexpr std::size_t lanes = hn::MaxLanes(tag);
    const auto starting = mask_of(tag, fresh);
    const std::uint32_t* variables = checks.variables.data();
    for (const std::size_t weight : checks.weights) {
        const auto incoming = [=](std::size_t edge) HWY_ATTR {
            return hn::SaturatedSub(
                hn::Load(tag, totals + variables[edge] * lanes),
                hn::IfThenZeroElse(starting, hn::Load(tag, messages + edge * lanes)));
        };
        const auto write = [=](std::size_t edge, byte_llrs others,
                               byte_llrs message) HWY_ATTR {
            // Only what the total has taken in may be subtracted from it next time.
            const byte_llrs total = hn::SaturatedAdd(others, message);
            hn::Store(hn::Sub(total, others), tag, messages + edge * lanes);
            hn::Store(total, tag, totals + variables[edge] * lanes);
        };
        with_weight(weight, [&](auto edges)
                                HWY_ATTR { update_byte_checks(edges, incoming, write); });
        variables += weight;
        messages += weight * lanes;
    }
}

lane_mask solved_bytes_in_lanes(const check_groups& checks,
                                std::span<const byte_llr> totals,
                                lane_mask pending)
{
    return solved_rows(checks, totals, pending);
}

lane_mask solved_float_in_lanes(const check_groups& checks,
                                std::span<const float> totals,
                                lane_mask pending)
{
    return solved_rows(checks, totals, pending);
}

lane_mask solved_fixed_in_lanes(const check_groups& checks,
                                std::span<const fixed_llr> totals,
                                lane_mask pending)
{
    return solved_rows(checks, totals, pending);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(iterate_float_in_lanes);
HWY_EXPORT(iterate_fixed_in_lanes);
HWY_EXPORT(iterate_stream_in_lanes);
HWY_EXPORT(iterate_bytes_in_lanes);
HWY_EXPORT(solved_bytes_in_lanes);
HWY_EXPORT(solved_float_in_lanes);
HWY_EXPORT(solved_fixed_in_lanes);

void iterate_batch(const check_groups& checks,
                   std::span<float> totals,
                   std::span<float> messages,
                   lane_mask pending)
{
    ITERLINK_DISPATCH(iterate_float_in_lanes)
    (checks, totals.data(), messages.data(), pending);
}

void iterate_batch(const check_groups& checks,
                   check_rule rule,
                   std::span<fixed_llr> totals,
                   std::span<fixed_llr> messages,
                   lane_mask pending)
{
    ITERLINK_DISPATCH(iterate_fixed_in_lanes)
    (checks, rule, totals.data(), messages.data(), pending);
}

void iterate_stream(const check_groups& checks,
                    check_rule rule,
                    std::span<fixed_llr> totals,
                    std::span<fixed_llr> messages,
                    lane_mask fresh)
{
    ITERLINK_DISPATCH(iterate_stream_in_lanes)
    (checks, rule, totals.data(), messages.data(), fresh);
}

void iterate_stream(const check_groups& checks,
                    std::span<byte_llr> totals,
                    std::span<byte_llr> messages,
                    lane_mask fresh)
{
    ITERLINK_DISPATCH(iterate_bytes_in_lanes)
    (checks, totals.data(), messages.data(), fresh);
}

lane_mask solved_words(const check_groups& checks,
                       std::span<const byte_llr> totals,
                       lane_mask pending)
{
    return ITERLINK_DISPATCH(solved_bytes_in_lanes)(checks, totals, pending);
}

lane_mask
solved_words(const check_groups& checks, std::span<const float> totals, lane_mask pending)
{
    return ITERLINK_DISPATCH(solved_float_in_lanes)(checks, totals, pending);
}

lane_mask solved_words(const check_groups& checks,
                       std::span<const fixed_llr> totals,
                       lane_mask pending)
{
    return ITERLINK_DISPATCH(solved_fixed_in_lanes)(checks, totals, pending);
}

} // namespace gr::iterlink::simd
#endif
