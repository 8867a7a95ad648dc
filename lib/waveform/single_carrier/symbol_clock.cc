// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/symbol_clock.h"

#include <cmath>
#include <numbers>

namespace gr::iterlink::single_carrier {

symbol_clock fit_clock(std::span<const sample> estimates,
                       double first_time,
                       double spacing,
                       double symbol,
                       double time)
{
    using std::numbers::pi;
    constexpr double most_drift = 110e-6;
    // The sum of the estimates, each rotated back by the drift since `time`.
    const auto aligned = [&](double drift) {
        std::complex<double> rotation =
            std::polar(1.0, -pi * drift * (first_time - time));
        const std::complex<double> step = std::polar(1.0, -pi * drift * spacing);
        std::complex<double> sum = 0;
        for (const sample estimate : estimates) {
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
            const double strength =
                std::abs(drift) <= most_drift ? std::norm(aligned(drift)) : 0;
            best = strength > strongest ? drift : best;
            strongest = std::max(strongest, strength);
        }
    };
    double step = 0.5 / (spacing * static_cast<double>(estimates.size() + 1));
    search(0, step, static_cast<int>(most_drift / step));
    for (int halving = 0; halving < 7; ++halving)
        search(best, step /= 2, 1);

    const double period = 2 / (1 - best);
    const double exact = time + std::remainder(std::arg(aligned(best)) / pi - time, 2);
    return { exact - symbol * period, period };
}

} // namespace gr::iterlink::single_carrier
