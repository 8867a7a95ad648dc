// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/symbol_clock.h"

#include <cmath>
#include <numbers>

namespace gr::iterlink::single_carrier {

std::vector<symbol_clock> fit_clocks(antenna_inputs estimates,
                                     double first_time,
                                     double spacing,
                                     double symbol,
                                     double time)
{
    using std::numbers::pi;
    constexpr double most_drift = 500e-6;
    // The sum of the estimates, each rotated back by the drift since `time`.
    const auto aligned = [&](std::span<const sample> antenna, double drift) {
        std::complex<double> rotation =
            std::polar(1.0, -pi * drift * (first_time - time));
        const std::complex<double> step = std::polar(1.0, -pi * drift * spacing);
        std::complex<double> sum = 0;
        for (const sample estimate : antenna) {
            sum += rotation * std::complex<double>(estimate);
            rotation *= step;
        }
        return sum;
    };
    double best = 0;
    double strongest = 0;
    const auto search = [&](double centre, double step, int steps) {
        for (int count = -steps; count <= steps; ++count) {
            const double drift = centre + count * step;
            double strength = 0;
            for (const auto antenna : estimates)
                strength += std::norm(aligned(antenna, drift));
            if (strength > strongest && std::abs(drift) <= most_drift) {
                best = drift;
                strongest = strength;
            }
        }
    };
    double step = 0.5 / (spacing * static_cast<double>(estimates[0].size() + 1));
    search(0, step, static_cast<int>(most_drift / step));
    for (int halving = 0; halving < 7; ++halving)
        search(best, step /= 2, 1);

    const double period = 2 / (1 - best);
    std::vector<symbol_clock> clocks;
    for (const auto antenna : estimates) {
        const double exact =
            time + std::remainder(std::arg(aligned(antenna, best)) / pi - time, 2);
        clocks.push_back({ exact - symbol * period, period });
    }
    return clocks;
}

} // namespace gr::iterlink::single_carrier
