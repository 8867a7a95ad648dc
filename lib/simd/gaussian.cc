// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/gaussian.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/gaussian.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

using word_tag = hn::RebindToUnsigned<float_tag>;
using words = hn::Vec<word_tag>;

constexpr std::array rotations{ 13, 15, 26, 6, 17, 29, 16, 24 };

/*!
 * Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, "Parallel Random Numbers:
 * As Easy as 1, 2, 3"). It needs only 32-bit adds and rotations, which every vector has.
 */
HWY_INLINE void threefry(std::uint64_t key, words& low, words& high)
{

    const auto key_low = static_cast<std::uint32_t>(key);
    const auto key_high = static_cast<std::uint32_t>(key >> 32);
    const std::array keys{ key_low, key_high, key_low ^ key_high ^ 0x1bd11bdaU };
    const auto inject = [&](std::uint32_t count) HWY_ATTR {
        low = hn::Add(low, hn::Set(word_tag(), keys[count % 3]));
        high = hn::Add(high, hn::Set(word_tag(), keys[(count + 1) % 3] + count));
    };
    inject(0);
    unrolled<20>([&](auto round) HWY_ATTR {
        low = hn::Add(low, high);
        high = hn::Xor(hn::RotateRight<32 - rotations[decltype(round)::value % 8]>(high),
                       low);
        if (round % 4 == 3)
            inject(round / 4 + 1);
    });
}

//! Adds noise to one vector of samples by the Box-Muller transform. `first` is the index
//! of the first sample, and a multiple of the number of lanes.
HWY_INLINE void
add_vector(std::uint64_t key, std::uint64_t first, float variance, float* samples)
{
    const float_tag tag;
    words low = hn::Add(hn::Iota(word_tag(), 0),
                        hn::Set(word_tag(), static_cast<std::uint32_t>(first)));
    words high = hn::Set(word_tag(), static_cast<std::uint32_t>(first >> 32));
    threefry(key, low, high);

    const floats integer =
        hn::ConvertTo(tag, hn::BitCast(int_tag(), hn::ShiftRight<1>(low)));
    const floats uniform = hn::MulAdd(integer, splat(0x1p-31F), splat(0x1p-32F));
    const floats radius =
        hn::Sqrt(hn::Mul(hn::Abs(hn::Log(tag, uniform)), splat(variance)));
    const auto [cosine, sine] = cos_and_sin(
        hn::Mul(hn::ConvertTo(tag, hn::BitCast(int_tag(), high)), splat(0x1p-32F)));

    floats real;
    floats imaginary;
    hn::LoadInterleaved2(tag, samples, real, imaginary);
    hn::StoreInterleaved2(hn::MulAdd(radius, cosine, real),
                          hn::MulAdd(radius, sine, imaginary), tag, samples);
}

HWY_FLATTEN void add_gaussian_in_lanes(std::uint64_t key,
                                       std::uint64_t first,
                                       float variance,
                                       std::span<std::complex<float>> samples)
{
    while (!samples.empty()) {
        const std::size_t skipped = first % float_lanes;
        const std::size_t count = std::min(float_lanes - skipped, samples.size());
        if (HWY_LIKELY(count == float_lanes)) {
            add_vector(key, first, variance, reinterpret_cast<float*>(samples.data()));
        } else {
            std::array<std::complex<float>, float_lanes> scratch{};
            std::copy_n(samples.begin(), count, scratch.begin() + skipped);
            add_vector(key, first - skipped, variance,
                       reinterpret_cast<float*>(scratch.data()));
            std::copy_n(scratch.begin() + skipped, count, samples.begin());
        }
        first += count;
        samples = samples.subspan(count);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(add_gaussian_in_lanes);

void add_gaussian(std::uint64_t key,
                  std::uint64_t first,
                  float variance,
                  std::span<std::complex<float>> samples)
{
    ITERLINK_DISPATCH(add_gaussian_in_lanes)(key, first, variance, samples);
}

} // namespace gr::iterlink::simd
#endif
