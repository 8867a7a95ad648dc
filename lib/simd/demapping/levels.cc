// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/demapping/levels.h"

#include "simd/flush_denormals.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/demapping/levels.cc"
#include <hwy/foreach_target.h>

#include "simd/demapping/groups-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Keeps a likelihood's product with the other levels' probabilities from underflowing.
constexpr float headroom = 0x1p100F;

template <class Bits, class Features>
HWY_INLINE void likelihoods_of(const point_table& points,
                               Bits bits,
                               Features features,
                               std::span<const float> observations,
                               std::size_t lanes,
                               std::span<float> likelihoods)
{
    auto* out = reinterpret_cast<floats*>(likelihoods.data());
    for (std::size_t first = 0; first * features < observations.size();
         first += float_lanes, out += two_to(bits)) {
        std::array<floats, max_features> observation;
        load_from_rows(observations, first, features, lanes, observation.data());
        sanitise_all(observation.data(), features, largest_observation);
        per_value metrics;
        each(two_to(bits), [&](auto label) HWY_ATTR { metrics[label] = splat(0.0F); });
        const floats best = add_inner_products(points.coefficients.data(), bits, features,
                                               observation.data(), metrics.data());
        each(two_to(bits), [&](auto label) HWY_ATTR {
            out[label] =
                hn::Mul(exp_negative(hn::Sub(metrics[label], best)), splat(headroom));
        });
    }
}

HWY_FLATTEN void label_likelihoods_in_lanes(const point_table& points,
                                            std::span<const float> observations,
                                            std::size_t lanes,
                                            std::span<float> likelihoods)
{
    with_features(points.features, [&](auto features) HWY_ATTR {
        if (points.bits == 4)
            likelihoods_of(points, constant<4>(), features, observations, lanes,
                           likelihoods);
        else
            likelihoods_of(points, points.bits, features, observations, lanes,
                           likelihoods);
    });
}

HWY_FLATTEN void to_signed_odds_in_lanes(std::span<float> llrs)
{
    for (std::size_t first = 0; first < llrs.size(); first += float_lanes) {
        const floats llr = hn::Load(float_tag(), &llrs[first]);
        hn::Store(hn::CopySignToAbs(exp_negative(hn::Or(llr, splat(-0.0F))), llr),
                  float_tag(), &llrs[first]);
    }
}

//! The probabilities of 0 and of 1, scaled so that the larger is 1.
HWY_INLINE std::array<floats, 2> probabilities_of(floats odds)
{
    return { hn::IfThenElse(hn::Gt(odds, splat(0.0F)), odds, splat(1.0F)),
             hn::IfThenElse(hn::Lt(odds, splat(0.0F)), hn::Neg(odds), splat(1.0F)) };
}

template <class Others>
HWY_INLINE void demap_beside(Others others,
                             std::size_t level,
                             const floats* likelihoods,
                             const floats* priors,
                             std::span<float> extrinsics)
{
    // The labels, sorted so that the wanted bit is the lowest. Folding then removes the
    // other levels from the top down.
    std::array<std::size_t, max_group_values> labels;
    const std::size_t below = two_to(level) - 1;
    for (std::size_t index = 0; index < 2 * two_to(others); ++index)
        labels[index] =
            (index / 2 & below) | index % 2 << level | (index / 2 & ~below) << 1;
    const std::size_t vectors = extrinsics.size() / float_lanes;
    // The logarithms have a loop of their own, since one vector's chain through both
    // steps is too long for the processor to overlap with the next.
    constexpr std::size_t piece = 16;
    for (std::size_t first = 0; first < vectors; first += piece) {
        const std::size_t count = std::min(piece, vectors - first);
        std::array<std::array<floats, 2>, piece> weights;
        for (std::size_t at = 0; at < count; ++at, likelihoods += 2 * two_to(others)) {
            std::array<std::array<floats, 2>, most_levels> probabilities;
            each(others, [&](auto other) HWY_ATTR {
                probabilities[other] = probabilities_of(
                    priors[(other < level ? other : other + 1) * vectors + first + at]);
            });
            unrolled<2>([&](auto value) HWY_ATTR {
                per_value sums;
                each(two_to(others), [&](auto index) HWY_ATTR {
                    sums[index] = likelihoods[labels[2 * index + value]];
                });
                each_downward(others, [&](auto other) HWY_ATTR {
                    const std::array<floats, 2>& by_value = probabilities[other];
                    each(two_to(other), [&](auto lower) HWY_ATTR {
                        sums[lower] = hn::MulAdd(sums[two_to(other) + lower], by_value[1],
                                                 hn::Mul(sums[lower], by_value[0]));
                    });
                });
                weights[at][value] = sums[0];
            });
        }
        for (std::size_t at = 0; at < count; ++at)
            hn::Store(clip(log_ratio(weights[at][1], weights[at][0]), limits::llr),
                      float_tag(), &extrinsics[(first + at) * float_lanes]);
    }
}

HWY_FLATTEN void demap_level_in_lanes(std::size_t levels,
                                      std::size_t level,
                                      std::span<const float> likelihoods,
                                      std::span<const float> priors,
                                      std::span<float> extrinsics)
{
    [[maybe_unused]] const flush_denormals flushing;
    const auto* weights = reinterpret_cast<const floats*>(likelihoods.data());
    const auto* odds = reinterpret_cast<const floats*>(priors.data());
    if (levels == 4)
        demap_beside(constant<3>(), level, weights, odds, extrinsics);
    else
        demap_beside(levels - 1, level, weights, odds, extrinsics);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(label_likelihoods_in_lanes);
ITERLINK_KERNEL(to_signed_odds, to_signed_odds_in_lanes);
HWY_EXPORT(demap_level_in_lanes);

void label_likelihoods(const point_table& points,
                       std::span<const float> observations,
                       std::size_t lanes,
                       std::span<float> likelihoods)
{
    ITERLINK_DISPATCH(label_likelihoods_in_lanes)
    (points, observations, lanes, likelihoods);
}

void demap_level(std::size_t levels,
                 std::size_t level,
                 std::span<const float> likelihoods,
                 std::span<const float> priors,
                 std::span<float> extrinsics)
{
    ITERLINK_DISPATCH(demap_level_in_lanes)
    (levels, level, likelihoods, priors, extrinsics);
}

} // namespace gr::iterlink::simd
#endif
