// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/demap.h"

#include "simd/flush_denormals.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/demap.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/groups-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Bits, class Features>
HWY_INLINE void demap_groups(const point_table& points,
                             Bits bits,
                             Features features,
                             std::span<const float> observations,
                             std::span<const float> priors,
                             std::span<float> extrinsics,
                             floats* metrics)
{
    const float* coefficients = points.coefficients.data();
    for (std::size_t first = 0; first * bits < extrinsics.size(); first += float_lanes) {
        per_bit llrs;
        load_priors(priors, first, bits, llrs.data());
        metrics[0] = splat(0.0F);
        each(bits, [&](auto bit) HWY_ATTR {
            each(two_to(bit), [&](auto lower) HWY_ATTR {
                metrics[two_to(bit) + lower] = hn::Add(metrics[lower], llrs[bit]);
            });
        });
        std::array<floats, max_features> observation;
        load_groups(observations, first, features, largest_observation,
                    observation.data());
        const floats best =
            add_alignments(coefficients, bits, features, observation.data(), metrics);
        each(two_to(bits), [&](auto label) HWY_ATTR {
            metrics[label] = exp_negative(hn::Sub(metrics[label], best));
        });
        marginalise(bits, metrics, llrs.data());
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
    // Sixteen points fit the registers: sphere packing, 16QAM and pairs of QPSK.
    if (points.bits == 4 && points.features == 4) {
        std::array<floats, 16> metrics;
        return demap_groups(points, constant<4>(), constant<4>(), observations, priors,
                            extrinsics, metrics.data());
    }
    scratch.resize(float_lanes << points.bits);
    with_features(points.features, [&](auto features) HWY_ATTR {
        demap_groups(points, points.bits, features, observations, priors, extrinsics,
                     reinterpret_cast<floats*>(scratch.data()));
    });
}

HWY_FLATTEN double expected_alignment_in_lanes(const point_table& points,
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
                    add_alignments(points.coefficients.data(), points.bits, features,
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
HWY_EXPORT(expected_alignment_in_lanes);

void demap(const point_table& points,
           std::span<const float> observations,
           std::span<const float> priors,
           std::span<float> extrinsics,
           buffer<float>& scratch)
{
    ITERLINK_DISPATCH(demap_in_lanes)(points, observations, priors, extrinsics, scratch);
}

double expected_alignment(const point_table& points,
                          std::span<const float> observations,
                          float scale)
{
    return ITERLINK_DISPATCH(expected_alignment_in_lanes)(points, observations, scale);
}

} // namespace gr::iterlink::simd
#endif
