// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/gf2_sums.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/gf2_sums.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

HWY_FLATTEN void add_gf2_rows_in_lanes(const std::uint64_t* matrix,
                                       std::size_t stride,
                                       std::span<const std::uint32_t> rows,
                                       std::span<std::uint64_t> sum)
{
    // A few vectors at a time, so that the running sums stay in registers.
    const auto add_columns = [&](auto tag, auto vectors) HWY_ATTR {
        constexpr std::size_t lanes = hn::MaxLanes(decltype(tag)());
        constexpr std::size_t count = decltype(vectors)::value;
        for (; sum.size() >= count * lanes;
             sum = sum.subspan(count * lanes), matrix += count * lanes) {
            std::array<hn::Vec<decltype(tag)>, count> totals;
            unrolled<count>(
                [&](auto at) HWY_ATTR { totals[at] = hn::LoadU(tag, &sum[at * lanes]); });
            for (const std::uint32_t row : rows)
                unrolled<count>([&](auto at) HWY_ATTR {
                    totals[at] = hn::Xor(
                        totals[at], hn::LoadU(tag, matrix + row * stride + at * lanes));
                });
            unrolled<count>(
                [&](auto at) HWY_ATTR { hn::StoreU(totals[at], tag, &sum[at * lanes]); });
        }
    };
    const hn::ScalableTag<std::uint64_t> whole;
    add_columns(whole, constant<3>());
    add_columns(whole, constant<2>());
    add_columns(whole, constant<1>());
    const hn::CappedTag<std::uint64_t, 2> narrow;
    add_columns(narrow, constant<3>());
    add_columns(narrow, constant<2>());
    add_columns(narrow, constant<1>());
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(add_gf2_rows, add_gf2_rows_in_lanes);

} // namespace gr::iterlink::simd
#endif
