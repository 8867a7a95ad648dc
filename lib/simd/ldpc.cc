// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/ldpc.h"

#include "simd/flush_denormals.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/ldpc.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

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
};

//! Calls strength(edge, magnitude) with what all the other edges say together.
template <check_rule Rule, class Weight, class Take>
HWY_INLINE void combine_magnitudes(const per_edge<floats, Weight>& in,
                                   Weight weight,
                                   const Take& strength)
{
    if constexpr (Rule == check_rule::sum_product) {
        per_edge<floats, Weight> wrong;
        per_edge<error_odds, Weight> before;
        error_odds running{ splat(1.0F), splat(0.0F) };
        each(weight, [&](auto edge) HWY_ATTR {
            wrong[edge] = exp_negative(hn::Or(in[edge], splat(-0.0F)));
            before[edge] = running;
            running = running.with(wrong[edge]);
        });
        running = { splat(1.0F), splat(0.0F) };
        each(weight, [&](auto done) HWY_ATTR {
            const std::size_t edge = weight - 1 - done;
            const error_odds others = before[edge];
            strength(edge, log_ratio(hn::MulAdd(others.even, running.even,
                                                hn::Mul(others.odd, running.odd)),
                                     hn::MulAdd(others.even, running.odd,
                                                hn::Mul(others.odd, running.even))));
            running = running.with(wrong[edge]);
        });
    } else {
        // The weakest edge alone overstates what a check knows.
        const floats damping = splat(0.8F);
        floats least = splat(-filler_llr);
        floats second = least;
        each(weight, [&](auto edge) HWY_ATTR {
            second = hn::Min(second, hn::Max(least, hn::Abs(in[edge])));
            least = hn::Min(least, hn::Abs(in[edge]));
        });
        each(weight, [&](auto edge) HWY_ATTR {
            strength(edge,
                     hn::Mul(damping, hn::IfThenElse(hn::Eq(hn::Abs(in[edge]), least),
                                                     second, least)));
        });
    }
}

//! One check in each lane. It hears heard(edge), and calls reply(edge, heard, message).
template <check_rule Rule, class Hear, class Take>
HWY_INLINE void update_checks(std::size_t edges, const Hear& heard, const Take& reply)
{
    const auto update = [&](auto weight) HWY_ATTR {
        per_edge<floats, decltype(weight)> in;
        // A sign bit stands for a 0, so the product of signs flips with each edge.
        floats signs = splat(weight % 2 == 0 ? 0.0F : -0.0F);
        each(weight,
             [&](auto edge) HWY_ATTR { signs = hn::Xor(signs, in[edge] = heard(edge)); });
        combine_magnitudes<Rule>(
            in, weight, [&](std::size_t edge, floats magnitude) HWY_ATTR {
                reply(edge, in[edge],
                      hn::CopySignToAbs(hn::Min(hn::Abs(magnitude), splat(limits::llr)),
                                        hn::Xor(signs, in[edge])));
            });
    };
    // The weights of codes near rate 1/2 stay in registers.
    if (edges == 6)
        update(constant<6>());
    else if (edges == 7)
        update(constant<7>());
    else
        update(edges);
}

template <check_rule Rule>
HWY_FLATTEN void
iterate_word_by(const check_groups& layers, std::span<float> totals, float* messages)
{
    const float_tag tag;
    HWY_ALIGN std::array<float, limits::check_weight * layer_checks> staged;
    const std::uint32_t* variables = layers.variables.data();
    for (const std::size_t weight : layers.weights) {
        const std::size_t edges = weight * layer_checks;
        totals.back() = filler_llr;
        for (std::size_t edge = 0; edge < edges; ++edge)
            staged[edge] = totals[variables[edge]];
        for (std::size_t first = 0; first < layer_checks; first += float_lanes) {
            const auto place = [&](std::size_t edge) {
                return edge * layer_checks + first;
            };
            update_checks<Rule>(
                weight,
                [&](std::size_t edge) HWY_ATTR {
                    return hn::Sub(hn::Load(tag, &staged[place(edge)]),
                                   hn::Load(tag, messages + place(edge)));
                },
                [&](std::size_t edge, floats /*heard*/, floats message) HWY_ATTR {
                    hn::Store(hn::Sub(message, hn::Load(tag, messages + place(edge))),
                              tag, &staged[place(edge)]);
                    hn::Store(message, tag, messages + place(edge));
                });
        }
        // Adding the changes is right even where two checks of a layer share a variable.
        for (std::size_t edge = 0; edge < edges; ++edge)
            totals[variables[edge]] += staged[edge];
        variables += edges;
        messages += edges;
    }
}

template <check_rule Rule>
HWY_FLATTEN void
iterate_batch_by(const check_groups& checks, float* totals, float* messages)
{
    const float_tag tag;
    const std::uint32_t* variables = checks.variables.data();
    for (const std::size_t weight : checks.weights) {
        update_checks<Rule>(
            weight,
            [&](std::size_t edge) HWY_ATTR {
                return hn::Sub(hn::Load(tag, totals + variables[edge] * float_lanes),
                               hn::Load(tag, messages + edge * float_lanes));
            },
            [&](std::size_t edge, floats heard, floats message) HWY_ATTR {
                hn::Store(message, tag, messages + edge * float_lanes);
                hn::Store(hn::Add(heard, message), tag,
                          totals + variables[edge] * float_lanes);
            });
        variables += weight;
        messages += weight * float_lanes;
    }
}

void iterate_word_in_lanes(const check_groups& layers,
                           check_rule rule,
                           std::span<float> totals,
                           std::span<float> messages)
{
    [[maybe_unused]] const flush_denormals flushing;
    if (rule == check_rule::sum_product)
        iterate_word_by<check_rule::sum_product>(layers, totals, messages.data());
    else
        iterate_word_by<check_rule::min_sum>(layers, totals, messages.data());
}

void iterate_batch_in_lanes(const check_groups& checks,
                            check_rule rule,
                            std::span<float> totals,
                            std::span<float> messages)
{
    [[maybe_unused]] const flush_denormals flushing;
    if (rule == check_rule::sum_product)
        iterate_batch_by<check_rule::sum_product>(checks, totals.data(), messages.data());
    else
        iterate_batch_by<check_rule::min_sum>(checks, totals.data(), messages.data());
}

template <class Tag>
HWY_INLINE unsigned solved_lanes(Tag tag, const check_groups& checks, const float* totals)
{
    // Rounding leaves about this much where nothing is known.
    const auto undecided = hn::Set(tag, 1e-5F);
    auto solved = hn::FirstN(tag, hn::Lanes(tag));
    const std::uint32_t* variable = checks.variables.data();
    for (const std::size_t weight : checks.weights) {
        auto even = solved;
        for (std::size_t edge = 0; edge < weight; ++edge) {
            const auto total = hn::Load(tag, totals + *variable++ * hn::Lanes(tag));
            even = hn::Xor(even, hn::Gt(total, hn::Zero(tag)));
            solved = hn::And(solved, hn::Gt(hn::Abs(total), undecided));
        }
        solved = hn::And(solved, even);
        if (hn::AllFalse(tag, solved))
            return 0;
    }
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(tag, solved, bits.data());
    return bits[0] | bits[1] << 8;
}

bool word_is_solved_in_lanes(const check_groups& checks, std::span<const float> totals)
{
    return solved_lanes(hn::CappedTag<float, 1>(), checks, totals.data()) != 0;
}

unsigned solved_words_in_lanes(const check_groups& checks, std::span<const float> totals)
{
    return solved_lanes(float_tag(), checks, totals.data());
}

std::size_t lane_count() { return float_lanes; }

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(iterate_word_in_lanes);
HWY_EXPORT(iterate_batch_in_lanes);
HWY_EXPORT(word_is_solved_in_lanes);
HWY_EXPORT(solved_words_in_lanes);
HWY_EXPORT(lane_count);

void iterate_word(const check_groups& layers,
                  check_rule rule,
                  std::span<float> totals,
                  std::span<float> messages)
{
    ITERLINK_DISPATCH(iterate_word_in_lanes)(layers, rule, totals, messages);
}

bool word_is_solved(const check_groups& checks, std::span<const float> totals)
{
    return ITERLINK_DISPATCH(word_is_solved_in_lanes)(checks, totals);
}

std::size_t batch_words() { return ITERLINK_DISPATCH(lane_count)(); }

void iterate_batch(const check_groups& checks,
                   check_rule rule,
                   std::span<float> totals,
                   std::span<float> messages)
{
    ITERLINK_DISPATCH(iterate_batch_in_lanes)(checks, rule, totals, messages);
}

unsigned solved_words(const check_groups& checks, std::span<const float> totals)
{
    return ITERLINK_DISPATCH(solved_words_in_lanes)(checks, totals);
}

} // namespace gr::iterlink::simd
#endif
