// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/llrs.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/llrs.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Combine>
HWY_INLINE void combine_llrs(std::span<const float> left,
                             std::span<const float> priors,
                             std::span<float> out,
                             const Combine& combine)
{
    const float_tag tag;
    for (std::size_t first = 0; first < out.size(); first += float_lanes) {
        std::array<float, float_lanes> scratch;
        const auto load = [&](std::span<const float> llrs) HWY_ATTR {
            return llrs.empty() ? splat(0.0F)
                                : hn::LoadU(tag, padded(llrs, first, scratch));
        };
        const floats prior = sanitise(load(priors), limits::llr);
        const floats result = clip(combine(load(left), prior), limits::llr);
        if (HWY_LIKELY(first + float_lanes <= out.size())) {
            hn::StoreU(result, tag, &out[first]);
        } else {
            hn::StoreU(result, tag, scratch.data());
            std::copy_n(scratch.data(), out.size() - first, &out[first]);
        }
    }
}

HWY_FLATTEN void add_llrs_in_lanes(std::span<const float> first,
                                   std::span<const float> second,
                                   std::span<float> sums)
{
    combine_llrs(first, second, sums, [](floats llr, floats prior) HWY_ATTR {
        return hn::Add(sanitise(llr, limits::llr), prior);
    });
}

HWY_FLATTEN void subtract_priors_in_lanes(std::span<const float> posteriors,
                                          std::span<const float> priors,
                                          bool certain,
                                          std::span<float> extrinsics)
{
    combine_llrs(posteriors, priors, extrinsics, [=](floats llr, floats prior) HWY_ATTR {
        return certain ? hn::CopySignToAbs(splat(limits::llr), llr) : hn::Sub(llr, prior);
    });
}

template <class Float>
HWY_INLINE std::array<Float*, float_lanes> starts_of(Float* rows, std::size_t length)
{
    std::array<Float*, float_lanes> starts;
    for (std::size_t row = 0; row < float_lanes; ++row)
        starts[row] = rows + row * length;
    return starts;
}

HWY_FLATTEN void rows_in(const float* rows, std::size_t length, float* vectors)
{
    const auto starts = starts_of(rows, length);
    for (std::size_t column = 0; column < length; column += float_lanes) {
        const tile columns = load_columns(starts.data(), column);
        unrolled<float_lanes>([&](auto index) HWY_ATTR {
            hn::Store(columns[index], float_tag(),
                      vectors + (column + index) * float_lanes);
        });
    }
}

HWY_FLATTEN void rows_out(const float* vectors, std::size_t length, float* rows)
{
    const auto starts = starts_of(rows, length);
    for (std::size_t column = 0; column < length; column += float_lanes) {
        tile columns;
        unrolled<float_lanes>([&](auto index) HWY_ATTR {
            columns[index] =
                hn::Load(float_tag(), vectors + (column + index) * float_lanes);
        });
        store_columns(columns, starts.data(), column);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(add_llrs_in_lanes);
HWY_EXPORT(subtract_priors_in_lanes);
HWY_EXPORT(rows_in);
HWY_EXPORT(rows_out);

void add_llrs(std::span<const float> first,
              std::span<const float> second,
              std::span<float> sums)
{
    ITERLINK_DISPATCH(add_llrs_in_lanes)(first, second, sums);
}

void subtract_priors(std::span<const float> posteriors,
                     std::span<const float> priors,
                     bool certain,
                     std::span<float> extrinsics)
{
    ITERLINK_DISPATCH(subtract_priors_in_lanes)(posteriors, priors, certain, extrinsics);
}

void rows_to_lanes(const float* rows, std::size_t length, float* vectors)
{
    ITERLINK_DISPATCH(rows_in)(rows, length, vectors);
}

void lanes_to_rows(const float* vectors, std::size_t length, float* rows)
{
    ITERLINK_DISPATCH(rows_out)(vectors, length, rows);
}

} // namespace gr::iterlink::simd
#endif
