// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/repetition.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/repetition.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

HWY_FLATTEN void decode_repetition_in_lanes(std::size_t bits,
                                            std::span<const float> data_prior,
                                            std::span<const float> copies,
                                            std::span<float> data_extrinsic,
                                            std::span<float> copy_extrinsics)
{
    for (std::size_t first = 0; first < bits; first += float_lanes) {
        const std::size_t count = std::min(float_lanes, bits - first);
        const auto load = [&](std::span<const float> llrs, std::size_t index) HWY_ATTR {
            std::array<float, float_lanes> scratch;
            return sanitise(hn::LoadU(float_tag(), padded(llrs, index, scratch)),
                            limits::llr);
        };
        const auto store = [&](floats llrs, float* to) HWY_ATTR {
            std::array<float, float_lanes> scratch;
            hn::StoreU(clip(llrs, limits::llr), float_tag(),
                       count == float_lanes ? to : scratch.data());
            if (count < float_lanes)
                std::copy_n(scratch.data(), count, to);
        };
        floats sum = splat(0.0F);
        for (std::size_t index = first; index < copies.size(); index += bits)
            sum = hn::Add(sum, load(copies, index));
        if (!data_extrinsic.empty())
            store(sum, &data_extrinsic[first]);
        sum = hn::Add(sum, load(data_prior, first));
        for (std::size_t index = first; index < copy_extrinsics.size(); index += bits)
            store(hn::Sub(sum, load(copies, index)), &copy_extrinsics[index]);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(decode_repetition_in_lanes);

void decode_repetition(std::size_t bits,
                       std::span<const float> data_prior,
                       std::span<const float> copies,
                       std::span<float> data_extrinsic,
                       std::span<float> copy_extrinsics)
{
    ITERLINK_DISPATCH(decode_repetition_in_lanes)
    (bits, data_prior, copies, data_extrinsic, copy_extrinsics);
}

} // namespace gr::iterlink::simd
#endif
