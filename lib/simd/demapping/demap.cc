// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/demapping/demap.h"

#include "simd/flush_denormals.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/demapping/demap.cc"
#include <hwy/foreach_target.h>

#include "simd/demapping/groups-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Replaces a group's a priori LLRs by its extrinsic LLRs.
template <class Bits, class Features>
HWY_INLINE void demap_vector(const float* coefficients,
                             Bits bits,
                             Features features,
                             const floats* observation,
                             floats* llrs,
                             floats* metrics)
{
    metrics[0] = splat(0.0F);
    each(bits, [&](auto bit) HWY_ATTR {
        each(two_to(bit), [&](auto lower) HWY_ATTR {
            metrics[two_to(bit) + lower] = hn::Add(metrics[lower], llrs[bit]);
        });
    });
    const floats best =
        add_inner_products(coefficients, bits, features, observation, metrics);
    each(two_to(bits), [&](auto label) HWY_ATTR {
        metrics[label] = exp_negative(hn::Sub(metrics[label], best));
    });
    marginalise(bits, metrics, llrs);
}

template <class Features>
HWY_NOINLINE HWY_FLATTEN void demap_parts(const point_table& points,
                                          Features features,
                                          const floats* observation,
                                          floats* llrs,
                                          floats* scratch)
{
    for (const point_table::part& part : points.parts) {
        const auto run = [&](auto bits, floats* metrics) HWY_ATTR {
            per_bit own;
            each(bits, [&](auto bit) HWY_ATTR { own[bit] = llrs[part.bits[bit]]; });
            demap_vector(part.coefficients.data(), bits, features, observation,
                         own.data(), metrics);
            each(bits, [&](auto bit) HWY_ATTR { llrs[part.bits[bit]] = own[bit]; });
        };
        std::array<floats, 16> registers;
        if (part.bits.size() == 1)
            llrs[part.bits[0]] = clip(inner_product(&part.coefficients[features],
                                                    features, observation, splat(0.0F)),
                                      limits::llr);
        else if (part.bits.size() == 4)
            run(constant<4>(), registers.data());
        else
            run(part.bits.size(), scratch);
    }
}

template <class Bits, class Features, class Demap>
HWY_INLINE void each_group(Bits bits,
                           Features features,
                           std::span<const float> observations,
                           std::span<const float> priors,
                           std::span<float> extrinsics,
                           const Demap& demap)
{
    for (std::size_t first = 0; first * bits < extrinsics.size(); first += float_lanes) {
        per_bit llrs;
        load_priors(priors, first, bits, llrs.data());
        std::array<floats, max_features> observation;
        load_groups(observations, first, features, largest_observation,
                    observation.data());
        demap(observation.data(), llrs.data());
        store_groups(llrs.data(), bits, extrinsics, first);
    }
}

HWY_FLATTEN void demap_in_lanes(const point_table& points,
                                std::span<const float> observations,
                                std::span<const float> priors,
                                std::span<float> extrinsics,
                                buffer<float>& scratch)
{
    [[maybe_unused]] const flush_denormals flushing;
    scratch.resize(float_lanes << points.bits);
    auto* metrics = reinterpret_cast<floats*>(scratch.data());
    if (points.bits_are_independent())
        priors = {};
    const auto run = [&](auto bits, auto features, floats* label_metrics) HWY_ATTR {
        each_group(bits, features, observations, priors, extrinsics,
                   [&](const floats* observation, floats* llrs) HWY_ATTR {
                       demap_vector(points.coefficients.data(), bits, features,
                                    observation, llrs, label_metrics);
                   });
    };
    const auto run_parts = [&](auto bits, auto features) HWY_ATTR {
        each_group(bits, features, observations, priors, extrinsics,
                   [&](const floats* observation, floats* llrs) HWY_ATTR {
                       demap_parts(points, features, observation, llrs, metrics);
                   });
    };
    // The sizes that the built-in links use are unrolled, and the metrics of sixteen
    // points fit the registers.
    const bool in_parts = points.parts.size() > 1;
    std::array<floats, 16> registers;
    if (points.bits == 4 && points.features == 4)
        return in_parts ? run_parts(constant<4>(), constant<4>())
                        : run(constant<4>(), constant<4>(), registers.data());
    if (in_parts && points.bits == 2 && points.features == 2)
        return run_parts(constant<2>(), constant<2>());
    if (in_parts && points.bits == 8 && points.features == 6)
        return run_parts(constant<8>(), constant<6>());
    with_features(points.features, [&](auto features) HWY_ATTR {
        in_parts ? run_parts(points.bits, features) : run(points.bits, features, metrics);
    });
}

HWY_FLATTEN double expected_inner_product_in_lanes(const point_table& points,
                                                   std::span<const float> observations,
                                                   float scale)
{
    [[maybe_unused]] const flush_denormals flushing;
    buffer<float> scratch(float_lanes << points.bits);
    auto* metrics = reinterpret_cast<floats*>(scratch.data());
    double sum = 0;
    with_features(points.features, [&](auto features) HWY_ATTR {
        sum = sum_in_batches(
            observations.size() / features, [&](std::size_t first) HWY_ATTR {
                std::array<floats, max_features> observation;
                load_groups(observations, first, features, largest_observation,
                            observation.data());
                each(features, [&](auto axis) HWY_ATTR {
                    observation[axis] = hn::Mul(observation[axis], splat(scale));
                });
                std::fill(scratch.begin(), scratch.end(), 0.0F);
                const floats best =
                    add_inner_products(points.coefficients.data(), points.bits, features,
                                       observation.data(), metrics);
                floats total = splat(0.0F);
                floats weighted = splat(0.0F);
                each(two_to(points.bits), [&](auto label) HWY_ATTR {
                    const floats weight = exp_negative(hn::Sub(metrics[label], best));
                    total = hn::Add(total, weight);
                    weighted = hn::MulAdd(weight, metrics[label], weighted);
                });
                return hn::Div(weighted, total);
            });
    });
    return sum / scale;
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(demap_in_lanes);
HWY_EXPORT(expected_inner_product_in_lanes);

void demap(const point_table& points,
           std::span<const float> observations,
           std::span<const float> priors,
           std::span<float> extrinsics,
           buffer<float>& scratch)
{
    ITERLINK_DISPATCH(demap_in_lanes)(points, observations, priors, extrinsics, scratch);
}

double expected_inner_product(const point_table& points,
                              std::span<const float> observations,
                              float scale)
{
    return ITERLINK_DISPATCH(expected_inner_product_in_lanes)(points, observations,
                                                              scale);
}

} // namespace gr::iterlink::simd
#endif
