// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/symbol_clock.h"

#include "waveform/fourier.h"

#include <bit>
#include <cmath>
#include <numbers>

namespace gr::iterlink::single_carrier {
namespace {

constexpr double most_drift = 500e-6;

//! The peak of the periodogram, among drifts that are `step` apart.
double coarse_drift(antenna_inputs estimates, std::size_t size, double step)
{
    std::vector<double> powers(size);
    spectrum transform(size);
    for (const auto antenna : estimates) {
        std::fill(std::copy(antenna.begin(), antenna.end(), transform.begin()),
                  transform.end(), 0);
        fourier_transform(transform, fourier_direction::forward);
        for (std::size_t bin = 0; bin < size; ++bin)
            powers[bin] += std::norm(std::complex<double>(transform[bin]));
    }
    const auto power_at = [&](int count) { return powers[count & (size - 1)]; };
    int best = 0;
    for (int count = -static_cast<int>(most_drift / step); count * step <= most_drift;
         ++count)
        best = power_at(count) > power_at(best) ? count : best;
    return best * step;
}

} // namespace

std::vector<symbol_clock> fit_clocks(antenna_inputs estimates,
                                     double first_time,
                                     double spacing,
                                     double symbol,
                                     double time)
{
    using std::numbers::pi;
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
    const auto strength = [&](double drift) {
        double sum = 0;
        for (const auto antenna : estimates)
            sum += std::norm(aligned(antenna, drift));
        return sum;
    };
    const std::size_t size = std::bit_ceil(4 * (estimates[0].size() + 1));
    double step = 2 / (spacing * static_cast<double>(size));
    double best = coarse_drift(estimates, size, step);
    double strongest = strength(best);
    for (int halving = 0; halving < 7; ++halving) {
        step /= 2;
        for (const double drift : { best - step, best + step }) {
            if (const double own = strength(drift);
                own > strongest && std::abs(drift) <= most_drift) {
                best = drift;
                strongest = own;
            }
        }
    }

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
