// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/clarke_process.h"

#include <algorithm>
#include <numbers>

namespace gr::iterlink {

constexpr double two_pi = 2 * std::numbers::pi;

clarke_process::clarke_process(int path, int paths, double doppler, random_stream& random)
    : d_angle_offset(0.25 * (path + 0.25 + 0.5 * random.uniform()) / paths),
      d_waves(2 * rays * simd::wave_length)
{
    std::array<float, simd::wave_length> cycles{};
    std::generate_n(cycles.begin(), rays, [&] { return random.uniform(); });
    d_phasors = make_phasors(1 / std::sqrt(double{ rays }), cycles);
    set_doppler(doppler);
}

// A sweep builds a channel for every frame, so this has to be fast.
void clarke_process::set_doppler(double doppler)
{
    constexpr int length = simd::wave_length;
    std::array<float, rays * length> cycles;
    std::array<float, length> advances{};
    std::complex<double> arrival_angle = std::polar(1.0, two_pi * d_angle_offset / rays);
    const std::complex<double> spacing = std::polar(1.0, two_pi / rays);
    for (std::size_t ray = 0; ray < rays; ++ray, arrival_angle *= spacing) {
        const auto step = static_cast<float>(doppler * arrival_angle.real());
        for (int time = 0; time < length; ++time)
            cycles[ray * length + time] = step * static_cast<float>(time);
        advances[ray] = step * length;
    }
    simd::make_waves(cycles, d_waves);
    d_advances = make_phasors(1, advances);
}

clarke_process::phasors clarke_process::make_phasors(double magnitude,
                                                     std::span<const float> cycles)
{
    std::array<float, 2 * simd::wave_length> wave;
    simd::make_waves(cycles, wave);
    phasors values;
    for (std::size_t ray = 0; ray < rays; ++ray) {
        const std::complex<double> value(wave[ray], wave[simd::wave_length + ray]);
        // The magnitude must be exact, or the power would grow or decay over a long run.
        const double excess = std::norm(value) - 1;
        values[ray] = value * (magnitude * (1 - excess / 2 + 0.375 * excess * excess));
    }
    return values;
}

void clarke_process::next(std::span<sample, simd::wave_length> gains)
{
    std::array<sample, rays> weights;
    for (std::size_t ray = 0; ray < rays; ++ray) {
        weights[ray] = sample(d_phasors[ray]);
        d_phasors[ray] *= d_advances[ray];
    }
    simd::superpose(d_waves, weights, gains);
}

} // namespace gr::iterlink
