// SPDX-License-Identifier: GPL-3.0-or-later
// Arithmetic on groups of bits, such as the label of a point, with a group in each lane.
#if defined(ITERLINK_GROUPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_GROUPS_INL
#undef ITERLINK_GROUPS_INL
#else
#define ITERLINK_GROUPS_INL
#endif

#include "simd/demapping/demap.h"
#include "simd/math-inl.h"

#include <gnuradio/iterlink/limits.h>

#include <bit>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Observations are clipped to this. Beyond it, adding an a priori LLR to a
//! log-likelihood would be lost in a float's rounding.
inline constexpr float largest_observation = 1e6F;

using per_bit = std::array<floats, max_group_bits>;
using per_value = std::array<floats, max_group_values>;

/*!
 * Each round moves the lowest bit of every float's index to the top. So log2(count)
 * rounds put each group in one lane, and log2(lanes) more rounds restore the order.
 * `count` is a power of two.
 */
template <class Count>
HWY_INLINE void unshuffle([[maybe_unused]] floats* parts,
                          [[maybe_unused]] Count count,
                          [[maybe_unused]] int rounds)
{
#if HWY_TARGET != HWY_SCALAR
    for (int round = 0; round < rounds && count > 1; ++round) {
        per_value before;
        each(count, [&](auto part) HWY_ATTR { before[part] = parts[part]; });
        each(count, [&](auto part) HWY_ATTR {
            const std::size_t pair = 2 * part & (count - 1);
            parts[part] =
                2 * part < count
                    ? hn::ConcatEven(float_tag(), before[pair | 1], before[pair])
                    : hn::ConcatOdd(float_tag(), before[pair | 1], before[pair]);
        });
    }
#endif
}

//! Loads groups of `count` values, one group into each lane, starting at group `first`.
//! Values past the end read as zeros.
template <class Count>
HWY_INLINE void
load_groups(std::span<const float> values, std::size_t first, Count count, floats* parts)
{
    std::array<float, max_group_values * float_lanes> scratch;
    const float* groups = values.data() + std::min(first * count, values.size());
    if (HWY_UNLIKELY((first + float_lanes) * count > values.size())) {
        std::fill(std::copy(groups, values.data() + values.size(), scratch.data()),
                  scratch.data() + count * float_lanes, 0.0F);
        groups = scratch.data();
    }
    if constexpr (std::is_same_v<Count, constant<4>>) {
        hn::LoadInterleaved4(float_tag(), groups, parts[0], parts[1], parts[2], parts[3]);
    } else if constexpr (std::is_same_v<Count, constant<3>>) {
        hn::LoadInterleaved3(float_tag(), groups, parts[0], parts[1], parts[2]);
    } else if (std::has_single_bit<std::size_t>(count)) {
        each(count, [&](auto part) HWY_ATTR {
            parts[part] = hn::LoadU(float_tag(), groups + part * float_lanes);
        });
        unshuffle(parts, count, std::countr_zero<std::size_t>(count));
    } else {
        const auto starts =
            hn::Mul(hn::Iota(int_tag(), 0), hn::Set(int_tag(), static_cast<int>(count)));
        each(count, [&](auto part) HWY_ATTR {
            parts[part] = hn::GatherIndex(float_tag(), groups + part, starts);
        });
    }
}

//! The same for unchecked input: it clips to `limit` and replaces NaN by 0.
template <class Count>
HWY_INLINE void load_groups(std::span<const float> values,
                            std::size_t first,
                            Count count,
                            float limit,
                            floats* parts)
{
    load_groups(values, first, count, parts);
    each(count, [&](auto part) HWY_ATTR { parts[part] = sanitise(parts[part], limit); });
}

//! The inverse of load_groups(). It overwrites `parts`.
template <class Count>
HWY_INLINE void
store_groups(floats* parts, Count count, std::span<float> values, std::size_t first)
{
    if (HWY_LIKELY((first + float_lanes) * count <= values.size())) {
        float* groups = &values[first * count];
        if constexpr (std::is_same_v<Count, constant<4>>)
            return hn::StoreInterleaved4(parts[0], parts[1], parts[2], parts[3],
                                         float_tag(), groups);
        if constexpr (std::is_same_v<Count, constant<3>>)
            return hn::StoreInterleaved3(parts[0], parts[1], parts[2], float_tag(),
                                         groups);
        if constexpr (std::is_same_v<Count, constant<2>>)
            return hn::StoreInterleaved2(parts[0], parts[1], float_tag(), groups);
        if (std::has_single_bit<std::size_t>(count)) {
            unshuffle(parts, count, std::countr_zero(float_lanes));
            return each(count, [&](auto part) HWY_ATTR {
                hn::StoreU(parts[part], float_tag(), groups + part * float_lanes);
            });
        }
    }
    HWY_ALIGN std::array<float, max_group_values * float_lanes> lanes;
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

//! Loads each bit's a priori LLR, which is 0 if `priors` is empty.
template <class Bits>
HWY_INLINE void
load_priors(std::span<const float> priors, std::size_t first, Bits bits, floats* llrs)
{
    if (priors.empty())
        each(bits, [&](auto bit) HWY_ATTR { llrs[bit] = splat(0.0F); });
    else
        load_groups(priors, first, bits, limits::llr, llrs);
}

template <class Features>
HWY_INLINE floats inner_product(const float* coefficients,
                                Features features,
                                const floats* observation,
                                floats sum)
{
    each(features, [&](auto axis) HWY_ATTR {
        sum = hn::MulAdd(observation[axis], splat(coefficients[axis]), sum);
    });
    return sum;
}

//! Adds each label's inner product with the observation to its metric. Returns the
//! largest.
template <class Bits, class Features>
HWY_INLINE floats add_inner_products(const float* coefficients,
                                     Bits bits,
                                     Features features,
                                     const floats* observation,
                                     floats* metrics)
{
    floats best = splat(-3e38F);
    each(two_to(bits), [&](auto label) HWY_ATTR {
        metrics[label] = inner_product(coefficients + label * features, features,
                                       observation, metrics[label]);
        best = hn::Max(best, metrics[label]);
    });
    return best;
}

/*!
 * Computes each bit's extrinsic LLR from the labels' a posteriori `weights`, in place of
 * its a priori LLR. From the top bit down, it sums each half of the weights and then adds
 * the halves together.
 */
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

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
