// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/clarke_process.h"

#include "channel/rotation.h"

#include <algorithm>
#include <utility>

namespace gr::iterlink {

clarke_process::clarke_process(int path, int paths, double doppler, random_stream& random)
    : d_angle_offset(0.25 * (path + 0.25 + 0.5 * random.uniform()) / paths),
      d_rays(std::make_unique_for_overwrite<simd::sinusoids>())
{
    simd::sinusoids::each_one<float> cycles{};
    std::generate_n(cycles.begin(), rays, [&] { return random.uniform(); });
    d_rays->count = rays;
    simd::set_phases(*d_rays, 1 / std::sqrt(double{ rays }), cycles);
    set_doppler(doppler);
}

// A sweep builds a channel for every frame, so this has to be fast.
void clarke_process::set_doppler(double doppler)
{
    static const auto directions = [] {
        std::array<std::complex<double>, rays> all;
        for (std::size_t ray = 0; ray < rays; ++ray)
            all[ray] = std::polar(1.0, two_pi * static_cast<double>(ray) / rays);
        return all;
    }();
    // The phasors stand in the middle of the next samples. Turning them keeps the phase
    // of the first of those as it is.
    constexpr float to_middle = (simd::wave_length - 1) / 2.0F;
    simd::sinusoids::each_one<float> turns{};
    const std::complex<double> first =
        std::polar(doppler, two_pi * d_angle_offset / rays);
    for (std::size_t ray = 0; ray < rays; ++ray) {
        const auto shift = static_cast<float>((first * directions[ray]).real());
        turns[ray] = (shift - std::exchange(d_shifts[ray], shift)) * to_middle;
    }
    simd::rotate(*d_rays, turns);
    simd::set_frequencies(*d_rays, d_shifts);
}

void clarke_process::next(std::span<sample, simd::wave_length> gains)
{
    simd::superpose(*d_rays, gains);
}

} // namespace gr::iterlink
