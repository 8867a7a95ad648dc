// SPDX-License-Identifier: GPL-3.0-or-later
// Arithmetic on groups of bits, such as the label of a point, with a group in each lane.
#if defined(ITERLINK_GROUPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_GROUPS_INL
#undef ITERLINK_GROUPS_INL
#else
#define ITERLINK_GROUPS_INL
#endif

#include "simd/demapping/demap.h"
#include "simd/transpose-inl.h"

#include <gnuradio/iterlink/limits.h>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Observations are clipped to this. Beyond it, adding an a priori LLR to a
//! log-likelihood would be lost in a float's rounding.
inline constexpr float largest_observation = 1e6F;

using per_bit = std::array<floats, max_group_bits>;
using per_value = std::array<floats, max_group_values>;

template <class Count>
HWY_INLINE void sanitise_all(floats* parts, Count count, float limit)
{
    each(count, [&](auto part) HWY_ATTR { parts[part] = sanitise(parts[part], limit); });
}

//! Where a vector of groups starts in a batch. Each lane of each row counts as a group.
constexpr std::size_t
start_in_rows(std::size_t first, std::size_t count, std::size_t lanes)
{
    const std::size_t lane = first & (lanes - 1);
    return (first - lane) * count + lane;
}

//! load_groups() for a batch with rows of `lanes` floats, or for one frame if that is 1.
template <class Count>
HWY_INLINE void load_from_rows(std::span<const float> values,
                               std::size_t first,
                               Count count,
                               std::size_t lanes,
                               floats* parts)
{
    if (lanes == 1)
        return load_groups(values, first, count, parts);
    const float* rows = &values[start_in_rows(first, count, lanes)];
    each(count, [&](auto part) HWY_ATTR {
        parts[part] = hn::Load(float_tag(), rows + part * lanes);
    });
}

template <class Count>
HWY_INLINE void store_in_rows(const floats* parts,
                              Count count,
                              std::size_t lanes,
                              std::span<float> values,
                              std::size_t first)
{
    if (lanes == 1)
        return store_groups(parts, count, values, first);
    float* rows = &values[start_in_rows(first, count, lanes)];
    each(count, [&](auto part) HWY_ATTR {
        hn::Store(parts[part], float_tag(), rows + part * lanes);
    });
}

//! load_groups() for unchecked input: it clips to `limit` and replaces NaN by 0.
template <class Count>
HWY_INLINE void load_groups(std::span<const float> values,
                            std::size_t first,
                            Count count,
                            float limit,
                            floats* parts)
{
    load_groups(values, first, count, parts);
    sanitise_all(parts, count, limit);
}

template <std::size_t Bits>
constexpr constant<std::size_t{ 1 } << Bits> two_to(constant<Bits> /*bits*/)
{
    return {};
}

constexpr std::size_t two_to(std::size_t bits) { return std::size_t{ 1 } << bits; }

//! As each(), from count - 1 down to 0.
template <class Count, class Body>
HWY_INLINE void each_downward(Count count, const Body& body)
{
    each(count, [&](auto round) HWY_ATTR {
        if constexpr (std::is_integral_v<Count>)
            body(count - 1 - round);
        else
            body(constant<Count::value - 1 - decltype(round)::value>());
    });
}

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
    each_downward(bits, fold);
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
