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

//! Past this, a float could no longer hold a prior beside a log-likelihood.
constexpr float largest_observation = 1e6F;

using per_bit = std::array<floats, max_group_bits>;

//! A lane for each group of `count` values, from group `first` on. Zeros lie past the
//! end.
template <class Count>
HWY_INLINE void load_groups(std::span<const float> values,
                            std::size_t first,
                            Count count,
                            float limit,
                            floats* parts)
{
    std::array<float, max_group_bits * float_lanes> spare;
    const float* groups = values.data() + std::min(first * count, values.size());
    if (HWY_UNLIKELY((first + float_lanes) * count > values.size())) {
        std::fill(std::copy(groups, values.data() + values.size(), spare.data()),
                  spare.data() + count * float_lanes, 0.0F);
        groups = spare.data();
    }
    if constexpr (std::is_same_v<Count, constant<4>>) {
        hn::LoadInterleaved4(float_tag(), groups, parts[0], parts[1], parts[2], parts[3]);
    } else {
        const auto starts =
            hn::Mul(hn::Iota(int_tag(), 0), hn::Set(int_tag(), static_cast<int>(count)));
        each(count, [&](auto part) HWY_ATTR {
            parts[part] = hn::GatherIndex(float_tag(), groups + part, starts);
        });
    }
    each(count, [&](auto part) HWY_ATTR { parts[part] = sanitise(parts[part], limit); });
}

template <class Count>
HWY_INLINE void
store_groups(const floats* parts, Count count, std::span<float> values, std::size_t first)
{
    if constexpr (std::is_same_v<Count, constant<4>>) {
        if (HWY_LIKELY((first + float_lanes) * count <= values.size()))
            return hn::StoreInterleaved4(parts[0], parts[1], parts[2], parts[3],
                                         float_tag(), &values[first * count]);
    }
    HWY_ALIGN std::array<float, max_group_bits * float_lanes> lanes;
    each(count, [&](auto part) HWY_ATTR {
        hn::Store(parts[part], float_tag(), &lanes[part * float_lanes]);
    });
    const std::size_t groups = std::min(float_lanes, values.size() / count - first);
    for (std::size_t lane = 0; lane < groups; ++lane)
        each(count, [&](auto part) {
            values[(first + lane) * count + part] = lanes[part * float_lanes + lane];
        });
}

template <std::size_t Bits>
constexpr constant<std::size_t{ 1 } << Bits> two_to(constant<Bits> /*bits*/)
{
    return {};
}

constexpr std::size_t two_to(std::size_t bits) { return std::size_t{ 1 } << bits; }

//! Adds each label's inner product with the observation to its metric. Returns the
//! largest.
template <class Bits, class Features>
HWY_INLINE floats add_alignments(const float* coefficients,
                                 Bits bits,
                                 Features features,
                                 const floats* observation,
                                 floats* metrics)
{
    floats best = splat(-3e38F);
    each(two_to(bits), [&](auto label) HWY_ATTR {
        floats metric = metrics[label];
        each(features, [&](auto axis) HWY_ATTR {
            metric = hn::MulAdd(observation[axis],
                                splat(coefficients[label * features + axis]), metric);
        });
        metrics[label] = metric;
        best = hn::Max(best, metric);
    });
    return best;
}

//! From the top bit down: sums each half of the weights, then folds the halves together.
template <class Bits>
HWY_INLINE void marginalise(Bits bits, floats* weights, floats* llrs)
{
    const auto fold = [&](auto bit) HWY_ATTR {
        const auto half = two_to(bit);
        floats zero = splat(0.0F);
        floats one = splat(0.0F);
        each(half, [&](auto lower) HWY_ATTR {
            zero = hn::Add(zero, weights[lower]);
            one = hn::Add(one, weights[half + lower]);
            weights[lower] = hn::Add(weights[lower], weights[half + lower]);
        });
        llrs[bit] = clip(hn::Sub(log_ratio(one, zero), llrs[bit]), limits::llr);
    };
    each(bits, [&](auto round) HWY_ATTR {
        if constexpr (std::is_integral_v<Bits>)
            fold(bits - 1 - round);
        else
            fold(constant<Bits::value - 1 - decltype(round)::value>());
    });
}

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
        if (priors.empty())
            each(bits, [&](auto bit) HWY_ATTR { llrs[bit] = splat(0.0F); });
        else
            load_groups(priors, first, bits, limits::llr, llrs.data());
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

template <class Call>
HWY_INLINE void with_features(std::size_t features, const Call& call)
{
    if (features == 2)
        call(constant<2>());
    else if (features == 4)
        call(constant<4>());
    else
        call(constant<max_features>());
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
