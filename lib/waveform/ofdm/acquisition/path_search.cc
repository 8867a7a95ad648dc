// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/path_search.h"

#include "channel/rotation.h"
#include "waveform/fourier.h"

namespace gr::iterlink::ofdm {
namespace {

using preamble::used;
constexpr int oversampling = 4;
constexpr int delays = oversampling * preamble::size.subcarriers;
constexpr int most_paths = 16;

double median(std::vector<double> values)
{
    std::nth_element(values.begin(), values.begin() + used / 2, values.end());
    return values[used / 2];
}

//! Returns nothing if no delay stands out. Otherwise it subtracts that path.
std::optional<sounding::path> take_strongest(std::vector<sample>& response,
                                             int tx_antennas)
{
    std::vector<spectrum> gains(tx_antennas, spectrum(delays));
    for (spectrum& antenna : gains)
        std::fill(antenna.begin(), antenna.end(), 0);
    double energy = 0;
    for (int index = 0; index < used; ++index) {
        gains[preamble::class_of(index) % tx_antennas]
             [preamble::size.frequency_of(index) & (delays - 1)] = response[index];
        energy += std::norm(response[index]);
    }
    std::vector<float> profile(delays);
    for (spectrum& antenna : gains) {
        fourier_transform(antenna, fourier_direction::backward);
        for (int delay = 0; delay < delays; ++delay)
            profile[delay] += std::norm(antenna[delay]);
    }
    const auto peak = std::max_element(profile.begin(), profile.end()) - profile.begin();
    // Noise passes this about once in 1,000 searches.
    if (!(profile[peak] * tx_antennas / energy > 11 + 2.7 * tx_antennas))
        return std::nullopt;

    const float share = static_cast<float>(tx_antennas) / used;
    for (int index = 0; index < used; ++index) {
        const double cycles = -1.0 * preamble::size.frequency_of(index) *
                              static_cast<double>(peak) / delays;
        response[index] -= share * gains[preamble::class_of(index) % tx_antennas][peak] *
                           sample(std::polar(1.0, two_pi * cycles));
    }
    return sounding::path{ std::remainder(peak, delays) / oversampling,
                           profile[peak] * share / used };
}

} // namespace

double sounding::mean_delay() const
{
    double sum = 0;
    double moment = 0;
    for (const auto& [delay, power] : paths) {
        sum += power;
        moment += power * delay;
    }
    return moment / sum;
}

double sounding::delay_spread() const
{
    const double mean = mean_delay();
    double sum = 0;
    double moment = 0;
    for (const auto& [delay, power] : paths) {
        sum += power;
        moment += power * (delay - mean) * (delay - mean);
    }
    return std::sqrt(moment / sum);
}

// Paths that are too weak to be seen are most likely late, so of the room that is left
// over, two thirds go behind.
sounding::window sounding::window_for(int prefix) const
{
    double total = 0;
    double most = 0;
    double start = 0;
    for (const path& first : paths) {
        double inside = 0;
        double last = first.delay;
        for (const auto& [delay, power] : paths) {
            if (delay >= first.delay && delay <= first.delay + prefix) {
                inside += power;
                last = std::max(last, delay);
            }
        }
        total += first.power;
        if (inside > most) {
            most = inside;
            start = first.delay - (prefix - (last - first.delay)) / 3;
        }
    }
    return { mean_delay() - start, std::max(0.0, 1 - most / total) };
}

sounding
sound(std::span<const sample> first, std::span<const sample> second, int tx_antennas)
{
    std::vector<double> differences(used);
    std::vector<double> powers(used);
    for (int index = 0; index < used; ++index) {
        differences[index] =
            std::norm(std::complex<double>(first[index] - second[index])) / 2;
        powers[index] = std::norm(std::complex<double>(first[index] + second[index])) / 4;
    }
    // Subcarriers under an interferer are left out. Few others are this far above the
    // median.
    const double most_noise = 10 * median(differences) + 1e-4 * median(powers);
    const double most_power = 30 * median(powers);
    sounding result;
    std::vector<sample> response(used);
    int count = 0;
    for (int index = 0; index < used; ++index) {
        if (differences[index] > most_noise || powers[index] > most_power)
            continue;
        result.noise += differences[index];
        result.signal += powers[index];
        response[index] =
            (first[index] + second[index]) * std::conj(training_sequence()[index]);
        ++count;
    }
    const auto scale = static_cast<float>(1 / std::sqrt(result.signal + 1e-60));
    for (sample& value : response)
        value *= scale;
    result.noise /= std::max(count, 1);
    result.signal = std::max(0.0, result.signal / std::max(count, 1) - result.noise / 2);

    while (std::ssize(result.paths) < most_paths) {
        const auto path = take_strongest(response, tx_antennas);
        if (!path ||
            (!result.paths.empty() && path->power < 1e-3 * result.paths[0].power))
            break;
        result.paths.push_back(*path);
    }
    if (result.paths.empty())
        result.paths.push_back({ 0, 1 });
    return result;
}

} // namespace gr::iterlink::ofdm
