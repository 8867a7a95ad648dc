// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/wiener_smoother.h"

#include "waveform/fourier.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace gr::iterlink {
namespace {

//! Extends the track to `size` with a cross-fade between the mirror images of its two
//! ends. A step at the wrap would leak across the whole spectrum.
spectrum made_periodic(std::span<const sample> track, std::size_t size)
{
    const std::size_t count = track.size();
    const auto mirrored = [&](std::size_t index) {
        index %= 2 * (count - 1);
        return track[index < count ? index : 2 * (count - 1) - index];
    };
    spectrum values(size);
    std::copy(track.begin(), track.end(), values.begin());
    for (std::size_t index = count; index < size; ++index) {
        const float along =
            static_cast<float>(index - count + 1) / static_cast<float>(size - count + 1);
        const float weight = along * along * (3 - 2 * along);
        values[index] = (1 - weight) * mirrored(index) + weight * mirrored(size - index);
    }
    return values;
}

} // namespace

smoothing_report
smooth(std::vector<std::vector<sample>>& tracks, std::size_t factor, double quiet_from)
{
    const std::size_t count = tracks[0].size();
    const std::size_t size = std::bit_ceil(count + count / 32 + 32);
    std::vector<spectrum> spectra;
    std::vector<double> power(size / 2);
    for (const auto& track : tracks) {
        spectrum& bins = spectra.emplace_back(made_periodic(track, size));
        fourier_transform(bins, fourier_direction::forward);
        for (std::size_t bin = 0; bin < power.size(); ++bin)
            power[bin] += (std::norm(bins[bin]) + std::norm(bins[-bin & (size - 1)])) /
                          (2.0 * static_cast<double>(tracks.size()));
    }
    const auto mean_power = [&](std::size_t first, std::size_t end) {
        return std::reduce(power.data() + first, power.data() + end) /
               static_cast<double>(end - first);
    };
    const double floor = mean_power(
        static_cast<std::size_t>(quiet_from * static_cast<double>(size)), power.size());

    // Bands widen with frequency. One counts as signal only if noise could hardly explain
    // it.
    std::vector<float> response(power.size());
    for (std::size_t first = 0, end = 0; first < power.size(); first = end) {
        end = std::min(power.size(), first + 4 + first / 16);
        const double ratio = mean_power(first, end) / (floor + 1e-30);
        const double independent =
            static_cast<double>((end - first) * tracks.size() * count) /
            static_cast<double>(size);
        if (ratio > 1 + 3 / std::sqrt(independent))
            std::fill(response.data() + first, response.data() + end, 1 - 1 / ratio);
    }

    for (std::size_t track = 0; track < tracks.size(); ++track) {
        spectrum dense(size * factor);
        for (std::size_t bin = 0; bin < response.size(); ++bin) {
            const float gain = response[bin] / static_cast<float>(size);
            dense[bin] = gain * spectra[track][bin];
            dense[-bin & (dense.size() - 1)] = gain * spectra[track][-bin & (size - 1)];
        }
        fourier_transform(dense, fourier_direction::backward);
        tracks[track].assign(dense.data(), dense.data() + (count - 1) * factor + 1);
    }
    // The fading mirror images hold about three quarters of the noise that the track
    // would.
    return { floor /
                 (0.25 * static_cast<double>(count) + 0.75 * static_cast<double>(size)),
             std::reduce(response.begin(), response.end(), 0.0) /
                 static_cast<double>(response.size()) };
}

} // namespace gr::iterlink
