// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/clarke_process.h"

#include <algorithm>
#include <numbers>

namespace gr::iterlink {

constexpr double full_turn = 2 * std::numbers::pi;

clarke_process::clarke_process(int path, int paths, double doppler, random_stream& random)
    : d_offset(0.25 * (path + 0.25 + 0.5 * random.uniform()) / paths),
      d_waves(2 * rays * simd::wave_length)
{
    std::array<float, simd::wave_length> turns{};
    std::generate_n(turns.begin(), rays, [&] { return random.uniform(); });
    d_phasors = of_size(1 / std::sqrt(double{ rays }), turns);
    set_doppler(doppler);
}

// A sweep builds a channel for every frame, so this has to be quick.
void clarke_process::set_doppler(double doppler)
{
    constexpr int length = simd::wave_length;
    std::array<float, rays * length> turns;
    std::array<float, length> advances{};
    std::complex<double> bearing = std::polar(1.0, full_turn * d_offset / rays);
    const std::complex<double> spacing = std::polar(1.0, full_turn / rays);
    for (std::size_t ray = 0; ray < rays; ++ray, bearing *= spacing) {
        const auto step = static_cast<float>(doppler * bearing.real());
        for (int time = 0; time < length; ++time)
            turns[ray * length + time] = step * static_cast<float>(time);
        advances[ray] = step * length;
    }
    simd::make_waves(turns, d_waves);
    d_advances = of_size(1, advances);
}

clarke_process::phasors clarke_process::of_size(double size, std::span<const float> turns)
{
    std::array<float, 2 * simd::wave_length> wave;
    simd::make_waves(turns, wave);
    phasors values;
    for (std::size_t ray = 0; ray < rays; ++ray) {
        const std::complex<double> value(wave[ray], wave[simd::wave_length + ray]);
        // The size must be exact, or a long run would grow or fade.
        const double excess = std::norm(value) - 1;
        values[ray] = value * (size * (1 - excess / 2 + 0.375 * excess * excess));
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
