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
            if (Features::value > 4 && bits == 4 && !part.axes.empty()) {
                const quad few{ observation[part.axes[0]], observation[part.axes[1]],
                                observation[part.axes[2]], observation[part.axes[3]] };
                demap_vector(part.on_axes.data(), bits, constant<4>(), few.data(),
                             own.data(), metrics);
            } else {
                demap_vector(part.coefficients.data(), bits, features, observation,
                             own.data(), metrics);
            }
            each(bits, [&](auto bit) HWY_ATTR { llrs[part.bits[bit]] = own[bit]; });
        };
        std::array<floats, 16> registers;
        if (part.bits.size() == 1)
            llrs[part.bits[0]] = clip(inner_product(&part.coefficients[features],
                                                    features, observation, splat(0.0F)),
                                      limits::llr);
        else if (part.bits.size() == 2)
            run(constant<2>(), registers.data());
        else if (part.bits.size() == 4)
            run(constant<4>(), registers.data());
        else
            run(part.bits.size(), scratch);
    }
}

template <class Bits, class Features, class Demap>
HWY_INLINE void
each_group(Bits bits, Features features, const demapping task, const Demap& demap)
{
    for (std::size_t first = 0; first * bits < task.extrinsics.size();
         first += float_lanes) {
        per_bit llrs;
        if (task.priors.empty()) {
            each(bits, [&](auto bit) HWY_ATTR { llrs[bit] = splat(0.0F); });
        } else {
            load_from_rows(task.priors, first, bits, task.lanes, llrs.data());
            sanitise_all(llrs.data(), bits, limits::llr);
        }
        std::array<floats, max_features> observation;
        if (task.observations.empty()) {
            each(features, [&](auto axis) HWY_ATTR { observation[axis] = splat(0.0F); });
        } else {
            load_from_rows(task.observations, first, features, task.lanes,
                           observation.data());
            sanitise_all(observation.data(), features, largest_observation);
        }
        demap(observation.data(), llrs.data());
        store_in_rows(llrs.data(), bits, task.lanes, task.extrinsics, first);
    }
}

//! For BPSK, Gray QPSK and Gray sphere packing, each of whose LLRs is linear in the
//! observation.
template <class Bits, class Features>
HWY_INLINE void demap_linearly(const point_table& points,
                               Bits bits,
                               Features features,
                               const demapping& task)
{
    std::array<std::array<float, Features::value>, Bits::value> slopes;
    for (const point_table::part& part : points.parts)
        std::copy_n(&part.coefficients[features], features(),
                    slopes[part.bits[0]].begin());
    each_group(bits, features, { task.observations, {}, task.extrinsics, task.lanes },
               [&](const floats* observation, floats* llrs) HWY_ATTR {
                   each(bits, [&](auto bit) HWY_ATTR {
                       llrs[bit] = clip(inner_product(slopes[bit].data(), features,
                                                      observation, splat(0.0F)),
                                        limits::llr);
                   });
               });
}

HWY_FLATTEN void
demap_in_lanes(const point_table& points, demapping task, buffer<float>& scratch)
{
    [[maybe_unused]] const flush_denormals flushing;
    if (points.bits_are_independent())
        task.priors = {};
    if (points.bits_are_independent() && points.features == 2 && points.bits <= 2)
        return points.bits == 1
                   ? demap_linearly(points, constant<1>(), constant<2>(), task)
                   : demap_linearly(points, constant<2>(), constant<2>(), task);
    if (points.bits_are_independent() && points.features == 4 && points.bits == 4)
        return demap_linearly(points, constant<4>(), constant<4>(), task);
    scratch.resize(float_lanes << points.bits);
    auto* metrics = reinterpret_cast<floats*>(scratch.data());
    const auto run = [&](auto bits, auto features, floats* label_metrics) HWY_ATTR {
        each_group(bits, features, task,
                   [&](const floats* observation, floats* llrs) HWY_ATTR {
                       demap_vector(points.coefficients.data(), bits, features,
                                    observation, llrs, label_metrics);
                   });
    };
    const auto run_parts = [&](auto bits, auto features) HWY_ATTR {
        each_group(bits, features, task,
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
ITERLINK_KERNEL(expected_inner_product, expected_inner_product_in_lanes);

void demap(const point_table& points,
           std::span<const float> observations,
           std::span<const float> priors,
           std::span<float> extrinsics,
           buffer<float>& scratch,
           std::size_t lanes)
{
    ITERLINK_DISPATCH(demap_in_lanes)
    (points, { observations, priors, extrinsics, lanes }, scratch);
}

} // namespace gr::iterlink::simd
#endif
