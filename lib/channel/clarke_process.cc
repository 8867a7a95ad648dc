// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/clarke_process.h"

#include <numbers>

namespace gr::iterlink {

constexpr double full_turn = 2 * std::numbers::pi;

clarke_process::clarke_process(int path, int paths, double doppler, random_stream& random)
    : d_offset(0.25 * (path + 0.25 + 0.5 * random.uniform()) / paths),
      d_waves(2 * rays * simd::wave_length)
{
    for (auto& phasor : d_phasors)
        phasor = std::polar(1 / std::sqrt(double{ rays }), full_turn * random.uniform());
    set_doppler(doppler);
}

void clarke_process::set_doppler(double doppler)
{
    constexpr std::size_t length = simd::wave_length;
    for (std::size_t ray = 0; ray < rays; ++ray) {
        const double angle = full_turn * (static_cast<double>(ray) + d_offset) / rays;
        std::complex<double> step =
            std::polar(1.0, full_turn * doppler * std::cos(angle));
        float* real = &d_waves[2 * ray * length];
        float* imaginary = real + length;
        real[0] = 1;
        imaginary[0] = 0;
        // Each round doubles the wave, since a sweep builds a channel for every frame.
        for (std::size_t done = 1; done < length; done *= 2, step *= step) {
            const sample turn(step);
            for (std::size_t time = 0; time < done; ++time) {
                real[done + time] =
                    real[time] * turn.real() - imaginary[time] * turn.imag();
                imaginary[done + time] =
                    real[time] * turn.imag() + imaginary[time] * turn.real();
            }
        }
        d_advances[ray] = step / std::sqrt(std::norm(step));
    }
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
