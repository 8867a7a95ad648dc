// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/ldpc.h"

#include "simd/flush_denormals.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/ldpc.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/check_rules-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Rule>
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
            const auto index = [&](std::size_t edge) {
                return edge * layer_checks + first;
            };
            update_checks<Rule, 1>(
                weight,
                [&](std::size_t edge) HWY_ATTR {
                    return hn::Sub(hn::Load(tag, &staged[index(edge)]),
                                   hn::Load(tag, messages + index(edge)));
                },
                [&](std::size_t edge, floats /*incoming*/, floats message) HWY_ATTR {
                    hn::Store(hn::Sub(message, hn::Load(tag, messages + index(edge))),
                              tag, &staged[index(edge)]);
                    hn::Store(message, tag, messages + index(edge));
                });
        }
        // Adding the changes, rather than storing the totals, stays correct where two
        // checks of a layer share a variable node.
        for (std::size_t edge = 0; edge < edges; ++edge)
            totals[variables[edge]] += staged[edge];
        variables += edges;
        messages += edges;
    }
}

void iterate_word_in_lanes(const check_groups& layers,
                           check_rule rule,
                           std::span<float> totals,
                           std::span<float> messages)
{
    [[maybe_unused]] const flush_denormals flushing;
    if (rule == check_rule::sum_product)
        iterate_word_by<sum_product_rule>(layers, totals, messages.data());
    else
        iterate_word_by<min_sum_rule>(layers, totals, messages.data());
}

bool word_is_solved_in_lanes(const check_groups& layers, std::span<const float> totals)
{
    const float_tag tag;
    const auto* variables =
        reinterpret_cast<const std::int32_t*>(layers.variables.data());
    for (const std::size_t weight : layers.weights) {
        for (std::size_t first = 0; first < layer_checks; first += float_lanes) {
            auto failed = hn::FirstN(tag, 0);
            floats least = splat(1.0F);
            for (std::size_t edge = 0; edge < weight; ++edge) {
                const floats total = hn::GatherIndex(
                    tag, totals.data(),
                    hn::LoadU(int_tag(), variables + edge * layer_checks + first));
                failed = hn::Xor(failed, hn::Gt(total, splat(0.0F)));
                least = hn::Min(least, hn::Abs(total));
            }
            if (!hn::AllFalse(tag, hn::Or(failed, hn::Le(least, splat(undecided_llr)))))
                return false;
        }
        variables += weight * layer_checks;
    }
    return true;
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(iterate_word_in_lanes);
HWY_EXPORT(word_is_solved_in_lanes);

void iterate_word(const check_groups& layers,
                  check_rule rule,
                  std::span<float> totals,
                  std::span<float> messages)
{
    ITERLINK_DISPATCH(iterate_word_in_lanes)(layers, rule, totals, messages);
}

bool word_is_solved(const check_groups& layers, std::span<const float> totals)
{
    return ITERLINK_DISPATCH(word_is_solved_in_lanes)(layers, totals);
}

} // namespace gr::iterlink::simd
#endif
