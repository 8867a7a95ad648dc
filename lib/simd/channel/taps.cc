// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/channel/taps.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/channel/taps.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

HWY_FLATTEN void cosines_in_lanes(std::span<float> angles)
{
    for (std::size_t first = 0; first < angles.size(); first += float_lanes)
        hn::StoreU(cos_and_sin(hn::LoadU(float_tag(), &angles[first]))[0], float_tag(),
                   &angles[first]);
}

HWY_FLATTEN void
rays_in_lanes(const tap_rays& rays, double cycles, std::span<std::complex<float>> gains)
{
    // Adding this rounds a double. A float would lose the phase within minutes.
    constexpr double whole = 0x1.8p52;
    const float_tag tag;
    for (std::size_t first = 0; first < gains.size(); first += float_lanes) {
        std::array sums{ splat(0.0F), splat(0.0F) };
        for (std::size_t at = first; at < rays.phases.size();
             at += padded_taps(gains.size())) {
            floats phase = hn::LoadU(tag, &rays.phases[at]);
            if (cycles != 0) {
                std::array<float, float_lanes> turned;
                for (std::size_t lane = 0; lane < float_lanes; ++lane) {
                    const double all = cycles * rays.shifts[at + lane];
                    turned[lane] = static_cast<float>(all - (all + whole - whole));
                }
                phase = hn::Add(phase, hn::LoadU(tag, turned.data()));
            }
            const auto parts = cos_and_sin(phase);
            for (std::size_t part = 0; part < 2; ++part)
                sums[part] = hn::MulAdd(parts[part], hn::LoadU(tag, &rays.amplitudes[at]),
                                        sums[part]);
        }
        std::array<std::array<float, float_lanes>, 2> values;
        for (std::size_t part = 0; part < 2; ++part)
            hn::StoreU(sums[part], tag, values[part].data());
        for (std::size_t lane = 0; lane < std::min(float_lanes, gains.size() - first);
             ++lane)
            gains[first + lane] += std::complex(values[0][lane], values[1][lane]);
    }
}

HWY_FLATTEN void response_in_lanes(std::span<const std::complex<float>> gains,
                                   std::span<const float> steps,
                                   int first,
                                   std::span<float> real,
                                   std::span<float> imaginary)
{
    const float_tag tag;
    using phasors = std::array<floats, 2>;
    const auto product = [](const phasors& a, const phasors& b) HWY_ATTR {
        return phasors{ hn::MulSub(a[0], b[0], hn::Mul(a[1], b[1])),
                        hn::MulAdd(a[0], b[1], hn::Mul(a[1], b[0])) };
    };
    std::ranges::fill(real, 0);
    std::ranges::fill(imaginary, 0);
    const floats places = hn::Iota(tag, static_cast<float>(first));
    for (std::size_t tap = 0; tap < gains.size(); ++tap) {
        phasors value = product(cos_and_sin(hn::Mul(places, splat(steps[tap]))),
                                { splat(gains[tap].real()), splat(gains[tap].imag()) });
        const phasors turn = cos_and_sin(splat(steps[tap] * float_lanes));
        for (std::size_t at = 0; at < real.size(); at += float_lanes) {
            hn::StoreU(hn::Add(hn::LoadU(tag, &real[at]), value[0]), tag, &real[at]);
            hn::StoreU(hn::Add(hn::LoadU(tag, &imaginary[at]), value[1]), tag,
                       &imaginary[at]);
            value = product(value, turn);
        }
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(take_cosines, cosines_in_lanes);
ITERLINK_KERNEL(add_rays, rays_in_lanes);
ITERLINK_KERNEL(frequency_response, response_in_lanes);

} // namespace gr::iterlink::simd
#endif
