// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/superpose.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/superpose.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

HWY_FLATTEN void superpose_in_lanes(std::span<const float> waves,
                                    std::span<const std::complex<float>> weights,
                                    std::span<std::complex<float>, wave_length> sum)
{
    // Eight running sums hide the latency of a multiply-add.
    constexpr std::size_t vectors = 4;
    static_assert(wave_length % (vectors * float_lanes) == 0);
    const float_tag tag;
    for (std::size_t first = 0; first < wave_length; first += vectors * float_lanes) {
        std::array<floats, vectors> real;
        std::array<floats, vectors> imaginary;
        real.fill(splat(0.0F));
        imaginary.fill(splat(0.0F));
        const float* wave = waves.data() + first;
        for (const std::complex<float>& weight : weights) {
            unrolled<vectors>([&](auto i) HWY_ATTR {
                const floats cosine = hn::LoadU(tag, wave + i * float_lanes);
                const floats sine = hn::LoadU(tag, wave + wave_length + i * float_lanes);
                real[i] =
                    hn::NegMulAdd(sine, splat(weight.imag()),
                                  hn::MulAdd(cosine, splat(weight.real()), real[i]));
                imaginary[i] =
                    hn::MulAdd(sine, splat(weight.real()),
                               hn::MulAdd(cosine, splat(weight.imag()), imaginary[i]));
            });
            wave += 2 * wave_length;
        }
        unrolled<vectors>([&](auto i) HWY_ATTR {
            hn::StoreInterleaved2(
                real[i], imaginary[i], tag,
                reinterpret_cast<float*>(&sum[first + i * float_lanes]));
        });
    }
}

HWY_FLATTEN void make_waves_in_lanes(std::span<const float> cycles,
                                     std::span<float> waves)
{
    for (std::size_t first = 0; first < cycles.size(); first += float_lanes) {
        const auto [cosine, sine] = cos_and_sin(hn::LoadU(float_tag(), &cycles[first]));
        float* real = &waves[first + first / wave_length * wave_length];
        hn::StoreU(cosine, float_tag(), real);
        hn::StoreU(sine, float_tag(), real + wave_length);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(superpose_in_lanes);
HWY_EXPORT(make_waves_in_lanes);

void make_waves(std::span<const float> cycles, std::span<float> waves)
{
    ITERLINK_DISPATCH(make_waves_in_lanes)(cycles, waves);
}

void superpose(std::span<const float> waves,
               std::span<const std::complex<float>> weights,
               std::span<std::complex<float>, wave_length> sum)
{
    ITERLINK_DISPATCH(superpose_in_lanes)(waves, weights, sum);
}

} // namespace gr::iterlink::simd
#endif
