// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/demapping/symbols.h"

#include "simd/flush_denormals.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/demapping/symbols.cc"
#include <hwy/foreach_target.h>

#include "simd/demapping/groups-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Calls body(bits, first) for each vector of groups. The sizes that the built-in links
//! use are unrolled.
template <class Body>
HWY_INLINE void each_vector(std::size_t bits, std::size_t groups, const Body& body)
{
    [[maybe_unused]] const flush_denormals flushing;
    const auto run = [&](auto known_bits) HWY_ATTR {
        for (std::size_t first = 0; first < groups; first += float_lanes)
            body(known_bits, first);
    };
    if (bits == 1)
        run(constant<1>());
    else if (bits == 2)
        run(constant<2>());
    else if (bits == 3)
        run(constant<3>());
    else if (bits == 4)
        run(constant<4>());
    else
        run(bits);
}

//! Multiplies each label's weight by the a priori probabilities of its bits.
template <class Bits>
HWY_INLINE void weigh_by_priors(Bits bits, const floats* llrs, floats* weights)
{
    each(bits, [&](auto bit) HWY_ATTR {
        const auto by_value = bit_probabilities(llrs[bit]);
        each(two_to(bits), [&](auto label) HWY_ATTR {
            weights[label] = hn::Mul(weights[label], by_value[label >> bit & 1]);
        });
    });
}

//! Loads probabilities as weights. The offset keeps every sum above zero, and the scale
//! keeps later products from underflowing.
template <class Count>
HWY_INLINE void load_weights(std::span<const float> probabilities,
                             std::size_t first,
                             Count count,
                             floats* weights)
{
    load_groups(probabilities, first, count, weights);
    each(count, [&](auto label) HWY_ATTR {
        weights[label] = hn::MulAdd(weights[label], splat(0x1p100F), splat(1.0F));
    });
}

HWY_FLATTEN void symbol_likelihoods_in_lanes(const point_table& points,
                                             std::span<const float> observations,
                                             std::span<float> likelihoods)
{
    each_vector(points.bits, likelihoods.size() >> points.bits,
                [&](auto bits, std::size_t first) HWY_ATTR {
                    with_features(points.features, [&](auto features) HWY_ATTR {
                        std::array<floats, max_features> observation;
                        load_groups(observations, first, features, largest_observation,
                                    observation.data());
                        per_value metrics;
                        each(two_to(bits),
                             [&](auto label) HWY_ATTR { metrics[label] = splat(0.0F); });
                        const floats best =
                            add_inner_products(points.coefficients.data(), bits, features,
                                               observation.data(), metrics.data());
                        each(two_to(bits), [&](auto label) HWY_ATTR {
                            metrics[label] = exp_negative(hn::Sub(metrics[label], best));
                        });
                        store_groups(metrics.data(), two_to(bits), likelihoods, first);
                    });
                });
}

HWY_FLATTEN void symbol_priors_in_lanes(std::size_t group_bits,
                                        std::span<const float> priors,
                                        std::span<float> probabilities)
{
    each_vector(group_bits, probabilities.size() >> group_bits,
                [&](auto bits, std::size_t first) HWY_ATTR {
                    per_bit llrs;
                    load_priors(priors, first, bits, llrs.data());
                    per_value weights;
                    each(two_to(bits),
                         [&](auto label) HWY_ATTR { weights[label] = splat(1.0F); });
                    weigh_by_priors(bits, llrs.data(), weights.data());
                    store_groups(weights.data(), two_to(bits), probabilities, first);
                });
}

HWY_FLATTEN void bit_extrinsics_in_lanes(std::size_t group_bits,
                                         std::span<const float> probabilities,
                                         std::span<const float> priors,
                                         std::span<float> extrinsics)
{
    each_vector(group_bits, extrinsics.size() / group_bits,
                [&](auto bits, std::size_t first) HWY_ATTR {
                    per_bit llrs;
                    load_priors(priors, first, bits, llrs.data());
                    per_value weights;
                    load_weights(probabilities, first, two_to(bits), weights.data());
                    if (!priors.empty())
                        weigh_by_priors(bits, llrs.data(), weights.data());
                    marginalise(bits, weights.data(), llrs.data());
                    store_groups(llrs.data(), bits, extrinsics, first);
                });
}

void multiply_in_lanes(std::span<const float> left,
                       std::span<const float> right,
                       std::span<float> product)
{
    [[maybe_unused]] const flush_denormals flushing;
    const float_tag tag;
    std::size_t first = 0;
    for (; first + float_lanes <= product.size(); first += float_lanes)
        hn::StoreU(hn::Mul(hn::LoadU(tag, &left[first]), hn::LoadU(tag, &right[first])),
                   tag, &product[first]);
    for (; first < product.size(); ++first)
        product[first] = left[first] * right[first];
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(symbol_likelihoods, symbol_likelihoods_in_lanes);
ITERLINK_KERNEL(symbol_priors, symbol_priors_in_lanes);
ITERLINK_KERNEL(bit_extrinsics, bit_extrinsics_in_lanes);
ITERLINK_KERNEL(multiply, multiply_in_lanes);

} // namespace gr::iterlink::simd
#endif
