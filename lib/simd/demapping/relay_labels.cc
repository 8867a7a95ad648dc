// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/demapping/relay_labels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/demapping/relay_labels.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/accumulator-inl.h"
#include "simd/demapping/groups-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Body>
HWY_INLINE void with_point_bits(std::size_t bits, const Body& body)
{
    if (bits == 1)
        body(constant<1>());
    else if (bits == 2)
        body(constant<2>());
    else
        body(constant<3>());
}

template <class Bits>
HWY_INLINE void find_likelihoods_of(Bits bits,
                                    const point_table& pairs,
                                    std::span<const float> observations,
                                    const accumulator_tracks& code,
                                    buffer<float>& likelihoods)
{
    constexpr constant<max_features> features;
    // The 64 pairs of 8PSK are not worth unrolling.
    const std::conditional_t<(Bits::value > 2), std::size_t, constant<2 * Bits::value>>
        pair_bits = constant<2 * Bits::value>();
    const bool joint = code.values > 1;
    const std::size_t points = code.point_cells.size() / bits * code.frames;
    likelihoods.resize(points << (joint ? 2 * bits : bits));
    auto* out = reinterpret_cast<floats*>(likelihoods.data());
    for (std::size_t first = 0; first < points; first += float_lanes) {
        std::array<floats, max_features> observation;
        load_from_rows(observations, first, features, code.frames, observation.data());
        sanitise_all(observation.data(), features, largest_observation);
        per_value metrics;
        each(two_to(pair_bits), [&](auto pair) HWY_ATTR { metrics[pair] = splat(0.0F); });
        const floats best =
            add_inner_products(pairs.coefficients.data(), pair_bits, features,
                               observation.data(), metrics.data());
        for (std::size_t high = 0; high < two_to(bits); ++high) {
            floats sum = splat(0.0F);
            each(two_to(bits), [&](auto low) HWY_ATTR {
                const floats likelihood =
                    exp_negative(hn::Sub(metrics[(high << bits) + low], best));
                sum = hn::Add(sum, likelihood);
                if (joint)
                    *out++ = likelihood;
            });
            if (!joint)
                *out++ = sum;
        }
    }
}

HWY_FLATTEN void find_relay_likelihoods_in_lanes(const point_table& pairs,
                                                 std::span<const float> observations,
                                                 const accumulator_tracks& code,
                                                 buffer<float>& likelihoods)
{
    with_point_bits(code.point_bits, [&](auto bits) HWY_ATTR {
        find_likelihoods_of(bits, pairs, observations, code, likelihoods);
    });
}

//! One bit's extrinsic message: the labels' likelihoods, weighted by the other bits'
//! a priori messages.
template <std::size_t Bit, std::size_t Bits>
HWY_INLINE bit_message demap_bit(const floats* likelihoods,
                                 const std::array<bit_message, Bits>& priors)
{
    std::array<floats, 1 << Bits> sums;
    unrolled<sums.size()>([&](auto label) HWY_ATTR { sums[label] = likelihoods[label]; });
    unrolled<Bits>([&](auto other) HWY_ATTR {
        unrolled<sums.size()>([&](auto label) HWY_ATTR {
            if (other != Bit && (label >> other & 1) == 0)
                sums[label] =
                    hn::MulAdd(sums[label | 1 << other], priors[other][0], sums[label]);
        });
    });
    return { hn::Div(sums[1 << Bit], sums[0]) };
}

template <std::size_t Bit, std::size_t Bits>
HWY_INLINE pair_message demap_bit(const floats* likelihoods,
                                  const std::array<pair_message, Bits>& priors)
{
    constexpr std::size_t shift = 2 * Bit;
    pair_message sums;
    sums.fill(splat(0.0F));
    for (std::size_t others = 0; others < 1 << 2 * (Bits - 1); ++others) {
        const std::size_t label =
            (others >> shift << (shift + 2)) | (others & ((1 << shift) - 1));
        floats weight = splat(1.0F);
        unrolled<Bits>([&](auto other) HWY_ATTR {
            if (other != Bit)
                weight = hn::Mul(weight, priors[other][label >> 2 * other & 3]);
        });
        unrolled<4>([&](auto value) HWY_ATTR {
            sums[value] =
                hn::MulAdd(likelihoods[label | value << shift], weight, sums[value]);
        });
    }
    return sums;
}

template <std::size_t Values>
HWY_INLINE void
demap_points(const floats* likelihoods, accumulator_tracks& code, bool feedback)
{
    with_access<Values>(code.frames, code.point_cells, code.outputs.data(),
                        [&](const auto access, std::size_t vectors) HWY_ATTR {
                            with_point_bits(code.point_bits, [&](auto bits) HWY_ATTR {
                                const std::size_t labels =
                                    std::size_t{ 1 } << (Values == 1 ? bits : 2 * bits);
                                for (std::size_t first = 0; first < vectors;
                                     first += bits, likelihoods += labels) {
                                    std::array<track_message<Values>, bits> priors;
                                    each(bits, [&](auto bit) HWY_ATTR {
                                        if (feedback)
                                            priors[bit] = access.load(first + bit);
                                        else
                                            priors[bit].fill(splat(1.0F));
                                        // Products of small probabilities would
                                        // underflow.
                                        if constexpr (Values > 1)
                                            priors[bit] = limited(priors[bit]);
                                    });
                                    each(bits, [&](auto bit) HWY_ATTR {
                                        access.store(
                                            limited(demap_bit<bit>(likelihoods, priors)),
                                            first + bit);
                                    });
                                }
                            });
                        });
}

HWY_FLATTEN void demap_relay_in_lanes(const buffer<float>& likelihoods,
                                      accumulator_tracks& code,
                                      bool feedback)
{
    const auto* vectors = reinterpret_cast<const floats*>(likelihoods.data());
    if (code.values == 1)
        demap_points<1>(vectors, code, feedback);
    else
        demap_points<accumulator_tracks::pair_values>(vectors, code, feedback);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(find_relay_likelihoods_in_lanes);
ITERLINK_KERNEL(demap_relay, demap_relay_in_lanes);

void find_relay_likelihoods(const point_table& pairs,
                            std::span<const float> observations,
                            const accumulator_tracks& code,
                            buffer<float>& likelihoods)
{
    ITERLINK_DISPATCH(find_relay_likelihoods_in_lanes)
    (pairs, observations, code, likelihoods);
}

} // namespace gr::iterlink::simd
#endif
