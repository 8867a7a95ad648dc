// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/long_frames/ratio_frames.h"

#include "simd/flush_denormals.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/long_frames/ratio_frames.cc"
#include <hwy/foreach_target.h>

#include "simd/demapping/groups-inl.h"
#include "simd/dispatch.h"
#include "simd/long_frames/short_ratios-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

constexpr constant<box_of_points::edges> edges;

HWY_FLATTEN void load_ratios_in_lanes(const short_ratio* messages,
                                      std::span<float> ratios)
{
    for (std::size_t first = 0; first < ratios.size(); first += float_lanes)
        hn::Store(load_short(messages + first), float_tag(), &ratios[first]);
}

HWY_FLATTEN void short_ratios_to_llrs_in_lanes(const short_ratio* messages,
                                               std::span<float> llrs)
{
    for (std::size_t first = 0; first < llrs.size(); first += float_lanes)
        hn::Store(log_ratio(load_short(messages + first), splat(1.0F)), float_tag(),
                  &llrs[first]);
}

HWY_FLATTEN void llrs_to_short_ratios_in_lanes(std::span<const float> llrs,
                                               short_ratio* messages)
{
    for (std::size_t first = 0; first < llrs.size(); first += float_lanes)
        store_short(ratio_of(hn::Load(float_tag(), &llrs[first])), messages + first);
}

HWY_FLATTEN void store_ratios_in_lanes(std::span<const float> ratios,
                                       const float* factors,
                                       short_ratio* messages)
{
    for (std::size_t first = 0; first < ratios.size(); first += float_lanes) {
        const floats ratio = hn::Load(float_tag(), &ratios[first]);
        store_short(factors == nullptr
                        ? ratio
                        : hn::Mul(ratio, hn::Load(float_tag(), factors + first)),
                    messages + first);
    }
}

HWY_FLATTEN float products_to_llrs_in_lanes(std::span<const float> ratios,
                                            const float* factors,
                                            float* llrs)
{
    const float_tag tag;
    const floats one = splat(1.0F);
    floats errors = splat(0.0F);
    for (std::size_t first = 0; first < ratios.size(); first += float_lanes) {
        const floats product =
            hn::Mul(hn::Load(tag, &ratios[first]), hn::Load(tag, factors + first));
        errors = hn::MulAdd(hn::Min(product, one),
                            hn::ApproximateReciprocal(hn::Add(product, one)), errors);
        hn::Store(clip(log_ratio(product, one), limits::llr), tag, llrs + first);
    }
    return hn::GetLane(hn::SumOfLanes(tag, errors));
}

HWY_FLATTEN void project_on_edges_in_lanes(const box_of_points& box,
                                           std::span<const float> observations,
                                           std::span<short_ratio> projections)
{
    for (std::size_t first = 0; first * edges < projections.size();
         first += float_lanes) {
        quad observation;
        load_groups(observations, first, edges, largest_observation, observation.data());
        each(edges, [&](auto edge) HWY_ATTR {
            store_short(ratio_of(inner_product(box.directions[edge].data(), edges,
                                               observation.data(), splat(0.0F))),
                        &projections[first * edges + edge * float_lanes]);
        });
    }
}

//! The likelihoods of the four corners along two edges, of which the largest is about 1.
HWY_INLINE quad face_likelihoods(const short_ratio* projections)
{
    const floats first = load_short(projections);
    const floats second = load_short(projections + float_lanes);
    const floats scale = hn::ApproximateReciprocal(
        hn::Mul(hn::Max(first, splat(1.0F)), hn::Max(second, splat(1.0F))));
    const floats scaled = hn::Mul(scale, first);
    return { scale, scaled, hn::Mul(scale, second), hn::Mul(scaled, second) };
}

using per_corner = std::array<floats, 16>;

HWY_INLINE void label_corners(const box_of_points& box,
                              const short_ratio* projections,
                              per_corner& by_label)
{
    const quad low = face_likelihoods(projections);
    const quad high = face_likelihoods(projections + 2 * float_lanes);
    unrolled<16>([&](auto corner) HWY_ATTR {
        by_label[box.labels[corner]] = hn::Mul(low[corner % 4], high[corner / 4]);
    });
}

//! Each half of the label is summed over the other half's values.
HWY_INLINE void
extrinsic_ratios(const per_corner& by_label, const short_ratio* messages, quad& ratios)
{
    quad priors;
    each(edges, [&](auto bit)
                    HWY_ATTR { priors[bit] = load_short(messages + bit * float_lanes); });
    unrolled<2>([&](auto half) HWY_ATTR {
        constexpr std::size_t own = half == 0 ? 1 : 4;
        constexpr std::size_t other = 4 / own;
        const floats* others = &priors[2 - 2 * half];
        quad sums;
        unrolled<4>([&](auto value) HWY_ATTR {
            const floats* labels = &by_label[value * own];
            sums[value] =
                hn::MulAdd(hn::MulAdd(labels[3 * other], others[0], labels[2 * other]),
                           others[1], hn::MulAdd(labels[other], others[0], labels[0]));
        });
        const floats* pair = &priors[2 * half];
        ratios[2 * half] = hn::Div(hn::MulAdd(sums[3], pair[1], sums[1]),
                                   hn::MulAdd(sums[2], pair[1], sums[0]));
        ratios[2 * half + 1] = hn::Div(hn::MulAdd(sums[3], pair[0], sums[2]),
                                       hn::MulAdd(sums[1], pair[0], sums[0]));
    });
}

// Each of the three steps has a loop of its own, since one vector's chain through all of
// them is too long for the processor to overlap with the next.
HWY_FLATTEN void demap_box_in_lanes(const box_of_points& box,
                                    std::span<const short_ratio> projections,
                                    short_ratio* messages)
{
    [[maybe_unused]] const flush_denormals flushing;
    constexpr std::size_t piece = 8;
    constexpr std::size_t stride = edges * float_lanes;
    std::array<per_corner, piece> by_label;
    std::array<quad, piece> ratios;
    for (std::size_t first = 0; first < projections.size(); first += piece * stride) {
        const std::size_t count = std::min(piece, (projections.size() - first) / stride);
        for (std::size_t at = 0; at < count; ++at)
            label_corners(box, &projections[first + at * stride], by_label[at]);
        for (std::size_t at = 0; at < count; ++at)
            extrinsic_ratios(by_label[at], messages + first + at * stride, ratios[at]);
        for (std::size_t at = 0; at < count; ++at)
            each(edges, [&](auto bit) HWY_ATTR {
                store_short(ratios[at][bit],
                            messages + first + at * stride + bit * float_lanes);
            });
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(load_ratios, load_ratios_in_lanes);
ITERLINK_KERNEL(short_ratios_to_llrs, short_ratios_to_llrs_in_lanes);
ITERLINK_KERNEL(llrs_to_short_ratios, llrs_to_short_ratios_in_lanes);
ITERLINK_KERNEL(store_ratios, store_ratios_in_lanes);
ITERLINK_KERNEL(products_to_llrs, products_to_llrs_in_lanes);
ITERLINK_KERNEL(project_on_edges, project_on_edges_in_lanes);
ITERLINK_KERNEL(demap_box, demap_box_in_lanes);

} // namespace gr::iterlink::simd
#endif
