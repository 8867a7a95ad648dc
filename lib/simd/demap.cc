// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/demap.h"

#include "simd/flush_denormals.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/demap.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

constexpr std::size_t label_bits = 4;
constexpr std::size_t point_count = 16;
//! Past this, a float could no longer hold a prior beside a log-likelihood.
constexpr float largest_observation = 1e5F;

using four = std::array<floats, 4>;
using per_point = std::array<floats, point_count>;

HWY_INLINE four load_four(std::span<const float> values, std::size_t first, float limit)
{
    std::array<float, 4 * float_lanes> spare;
    four parts;
    hn::LoadInterleaved4(float_tag(), padded(values, first, spare), parts[0], parts[1],
                         parts[2], parts[3]);
    unrolled<4>([&](auto i) HWY_ATTR { parts[i] = sanitise(parts[i], limit); });
    return parts;
}

HWY_INLINE void store_four(const four& parts, std::span<float> values, std::size_t first)
{
    std::array<float, 4 * float_lanes> spare;
    const bool fits = first + spare.size() <= values.size();
    hn::StoreInterleaved4(parts[0], parts[1], parts[2], parts[3], float_tag(),
                          fits ? values.data() + first : spare.data());
    if (!fits)
        std::copy_n(spare.begin(), values.size() - first, values.data() + first);
}

//! Adds each point's inner product with the observation to its metric.
HWY_INLINE void
add_alignments(const point_table& points, const four& observation, per_point& metrics)
{
    unrolled<point_count>([&](auto label) HWY_ATTR {
        unrolled<4>([&](auto axis) HWY_ATTR {
            metrics[label] =
                hn::MulAdd(observation[axis], splat(points[label][axis]), metrics[label]);
        });
    });
}

//! Probabilities relative to the likeliest point.
HWY_INLINE per_point exponentials(const per_point& metrics)
{
    floats best = metrics[0];
    unrolled<point_count>([&](auto label)
                              HWY_ATTR { best = hn::Max(best, metrics[label]); });
    per_point weights;
    unrolled<point_count>([&](auto label) HWY_ATTR {
        weights[label] = exp_negative(hn::Sub(metrics[label], best));
    });
    return weights;
}

HWY_FLATTEN void demap_in_lanes(const point_table& points,
                                std::span<const float> observations,
                                std::span<const float> priors,
                                std::span<float> extrinsics)
{
    [[maybe_unused]] const flush_denormals flushing;
    for (std::size_t first = 0; first < extrinsics.size(); first += 4 * float_lanes) {
        four llrs = load_four(priors, first, limits::llr);
        per_point metrics;
        metrics[0] = splat(0.0F);
        unrolled<label_bits>([&](auto bit) HWY_ATTR {
            constexpr std::size_t place = std::size_t{ 1 } << decltype(bit)::value;
            unrolled<place>([&](auto lower) HWY_ATTR {
                metrics[place + lower] = hn::Add(metrics[lower], llrs[bit]);
            });
        });
        add_alignments(points, load_four(observations, first, largest_observation),
                       metrics);

        // From the top bit down: sum each half, then fold the halves to remove that bit.
        per_point weights = exponentials(metrics);
        unrolled<label_bits>([&](auto round) HWY_ATTR {
            constexpr std::size_t bit = label_bits - 1 - decltype(round)::value;
            constexpr std::size_t place = std::size_t{ 1 } << bit;
            floats zero = weights[0];
            floats one = weights[place];
            unrolled<place - 1>([&](auto lower) HWY_ATTR {
                zero = hn::Add(zero, weights[lower + 1]);
                one = hn::Add(one, weights[place + lower + 1]);
            });
            unrolled<place>([&](auto lower) HWY_ATTR {
                weights[lower] = hn::Add(weights[lower], weights[place + lower]);
            });
            llrs[bit] = clip(hn::Sub(log_ratio(one, zero), llrs[bit]), limits::llr);
        });
        store_four(llrs, extrinsics, first);
    }
}

HWY_FLATTEN double expected_alignment_in_lanes(const point_table& points,
                                               std::span<const float> observations,
                                               float scale)
{
    [[maybe_unused]] const flush_denormals flushing;
    const double sum =
        sum_in_batches(observations.size() / 4, [&](std::size_t first) HWY_ATTR {
            four observation = load_four(observations, 4 * first, largest_observation);
            unrolled<4>([&](auto axis) HWY_ATTR {
                observation[axis] = hn::Mul(observation[axis], splat(scale));
            });
            per_point metrics;
            metrics.fill(splat(0.0F));
            add_alignments(points, observation, metrics);
            const per_point weights = exponentials(metrics);
            floats total = splat(0.0F);
            floats weighted = splat(0.0F);
            unrolled<point_count>([&](auto label) HWY_ATTR {
                total = hn::Add(total, weights[label]);
                weighted = hn::MulAdd(weights[label], metrics[label], weighted);
            });
            return hn::Div(weighted, total);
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
           std::span<float> extrinsics)
{
    ITERLINK_DISPATCH(demap_in_lanes)(points, observations, priors, extrinsics);
}

double expected_alignment(const point_table& points,
                          std::span<const float> observations,
                          float scale)
{
    return ITERLINK_DISPATCH(expected_alignment_in_lanes)(points, observations, scale);
}

} // namespace gr::iterlink::simd
#endif
