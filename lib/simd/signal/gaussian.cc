// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signal/gaussian.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signal/gaussian.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

using word_tag = hn::RebindToUnsigned<float_tag>;
using words = hn::Vec<word_tag>;

constexpr std::array rotations{ 13, 15, 26, 6, 17, 29, 16, 24 };

/*!
 * Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, "Parallel Random Numbers:
 * As Easy as 1, 2, 3"). It needs only 32-bit adds and rotations, which every vector has.
 */
template <std::size_t Vectors>
HWY_INLINE void threefry(std::uint64_t key,
                         std::array<words, Vectors>& low,
                         std::array<words, Vectors>& high)
{
    const auto key_low = static_cast<std::uint32_t>(key);
    const auto key_high = static_cast<std::uint32_t>(key >> 32);
    const std::array keys{ key_low, key_high, key_low ^ key_high ^ 0x1bd11bdaU };
    const auto inject = [&](std::uint32_t count) HWY_ATTR {
        unrolled<Vectors>([&](auto at) HWY_ATTR {
            low[at] = hn::Add(low[at], hn::Set(word_tag(), keys[count % 3]));
            high[at] =
                hn::Add(high[at], hn::Set(word_tag(), keys[(count + 1) % 3] + count));
        });
    };
    inject(0);
    unrolled<20>([&](auto round) HWY_ATTR {
        constexpr int rotation = rotations[decltype(round)::value % 8];
        unrolled<Vectors>([&](auto at) HWY_ATTR {
            low[at] = hn::Add(low[at], high[at]);
            high[at] = hn::Xor(hn::RotateRight<32 - rotation>(high[at]), low[at]);
        });
        if (round % 4 == 3)
            inject(round / 4 + 1);
    });
}

//! Adds noise to so many vectors of samples by the Box-Muller transform. `first` is the
//! index of the first sample, and a multiple of the number of lanes.
template <std::size_t Vectors>
HWY_INLINE void
add_vectors(std::uint64_t key, std::uint64_t first, float variance, float* samples)
{
    const float_tag tag;
    std::array<words, Vectors> low;
    std::array<words, Vectors> high;
    unrolled<Vectors>([&](auto at) HWY_ATTR {
        const std::uint64_t index = first + at * float_lanes;
        low[at] = hn::Add(hn::Iota(word_tag(), 0),
                          hn::Set(word_tag(), static_cast<std::uint32_t>(index)));
        high[at] = hn::Set(word_tag(), static_cast<std::uint32_t>(index >> 32));
    });
    threefry(key, low, high);

    std::array<floats, Vectors> radii;
    unrolled<Vectors>([&](auto at) HWY_ATTR {
        const floats integer =
            hn::ConvertTo(tag, hn::BitCast(int_tag(), hn::ShiftRight<1>(low[at])));
        const floats uniform = hn::MulAdd(integer, splat(0x1p-31F), splat(0x1p-32F));
        radii[at] =
            hn::Sqrt(hn::Mul(hn::Abs(log_ratio(uniform, splat(1.0F))), splat(variance)));
    });
    unrolled<Vectors>([&](auto at) HWY_ATTR {
        const auto [cosine, sine] = cos_and_sin(hn::Mul(
            hn::ConvertTo(tag, hn::BitCast(int_tag(), high[at])), splat(0x1p-32F)));
        float* parts = samples + 2 * at * float_lanes;
        floats real;
        floats imaginary;
        hn::LoadInterleaved2(tag, parts, real, imaginary);
        hn::StoreInterleaved2(hn::MulAdd(radii[at], cosine, real),
                              hn::MulAdd(radii[at], sine, imaginary), tag, parts);
    });
}

HWY_FLATTEN void add_gaussian_in_lanes(std::uint64_t key,
                                       std::uint64_t first,
                                       float variance,
                                       std::span<std::complex<float>> samples)
{
    // Each round of Threefry waits for the one before, so several vectors run at once.
    constexpr std::size_t vectors = 4;
    constexpr std::size_t step = vectors * float_lanes;
    std::array<std::complex<float>, step> scratch{};
    while (!samples.empty()) {
        const std::size_t skipped = first % float_lanes;
        const std::size_t count = std::min(step - skipped, samples.size());
        std::complex<float>* whole = samples.data();
        if (HWY_UNLIKELY(count < step)) {
            whole = scratch.data();
            std::copy_n(samples.begin(), count, whole + skipped);
        }
        auto* parts = reinterpret_cast<float*>(whole);
        if (HWY_UNLIKELY(skipped + count <= float_lanes))
            add_vectors<1>(key, first - skipped, variance, parts);
        else
            add_vectors<vectors>(key, first - skipped, variance, parts);
        if (HWY_UNLIKELY(count < step))
            std::copy_n(whole + skipped, count, samples.begin());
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
