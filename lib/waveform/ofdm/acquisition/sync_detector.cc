// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/sync_detector.h"

#include "channel/rotation.h"
#include "simd/signal/samples.h"
#include "waveform/ofdm/preamble.h"

#include <numeric>

namespace gr::iterlink::ofdm {
namespace {

using preamble::period;
using preamble::used;
//! In subcarriers. It is 10.7% of the sample rate, at which the band reaches the edge.
constexpr int most_shift = 27;
//! The subcarriers on each side of DC that may hold the sync word.
constexpr int side = used / 2 + 4;
//! |P|^2 over its mean in noise. Noise passes it once in about 6 million samples.
constexpr float threshold = 10;

const std::array<std::vector<int>, preamble::classes>& indices_by_class()
{
    static const auto sorted = [] {
        std::array<std::vector<int>, preamble::classes> all;
        for (int index = 0; index < used; ++index)
            all[preamble::class_of(index)].push_back(index);
        return all;
    }();
    return sorted;
}

//! Where a pulse or a gain step makes their power uneven, only the samples' phases count.
void limit_if_uneven(std::span<sample> samples)
{
    constexpr std::size_t block = 32;
    double least = INFINITY;
    double most = 0;
    for (std::size_t first = 0; first < samples.size(); first += block) {
        const double energy = simd::total_energy(samples.subspan(first, block));
        least = std::min(least, energy);
        most = std::max(most, energy);
    }
    if (most > 6 * least)
        simd::keep_phases(samples);
}

//! The power at each delay, summed over the antennas and the classes of subcarriers.
std::vector<float>
delay_profile(const std::vector<spectrum>& phases, int shift, bool inverted)
{
    std::vector<float> profile(period);
    spectrum response(period);
    const std::span<const sample> training = training_sequence();
    for (const spectrum& antenna : phases) {
        for (const std::vector<int>& indices : indices_by_class()) {
            std::fill(response.begin(), response.end(), 0);
            for (const int index : indices) {
                const int frequency = preamble::size.frequency_of(index) + shift;
                const sample value = inverted
                                         ? std::conj(antenna[-frequency & (period - 1)])
                                         : antenna[frequency & (period - 1)];
                response[preamble::size.bin_of(index)] =
                    value * std::conj(training[index]);
            }
            fourier_transform(response, fourier_direction::backward);
            std::transform(
                profile.begin(), profile.end(), response.begin(), profile.begin(),
                [](float power, sample tap) { return power + std::norm(tap); });
        }
    }
    return profile;
}

//! The centre of the power that stands out within a prefix of the strongest path.
double mean_delay(const std::vector<float>& profile)
{
    const float floor = 2.5F * std::reduce(profile.begin(), profile.end()) / period;
    const auto peak = std::max_element(profile.begin(), profile.end()) - profile.begin();
    double sum = 1e-30;
    double moment = 0;
    for (int offset = -preamble::size.prefix; offset <= preamble::size.prefix; ++offset) {
        const double excess =
            std::max(0.0F, profile[(peak + offset) & (period - 1)] - floor);
        sum += excess;
        moment += excess * offset;
    }
    return static_cast<double>(peak) + moment / sum;
}

} // namespace

sync_detector::sync_detector(std::size_t antennas)
    : d_earlier(antennas, spectrum(period)),
      d_phases(period),
      d_terms(period)
{
    skip(0);
}

//! The antennas together, or one alone if the others have only noise.
sample sync_detector::correlate(const sample_store& store)
{
    const bool has_several = store.antennas() > 1;
    if (has_several)
        simd::fill_samples(0, d_terms);
    sample best = 0;
    for (std::size_t antenna = 0; antenna < store.antennas(); ++antenna) {
        store.read(antenna, d_time, d_phases);
        limit_if_uneven(d_phases);
        fourier_transform(d_phases, fourier_direction::forward);
        simd::keep_phases(d_phases);
        d_phases[0] = 0;
        std::fill(&d_phases[side + 1], &d_phases[period - side], 0);
        spectrum& earlier = d_earlier[antenna];
        sample own;
        volk_32fc_x2_conjugate_dot_prod_32fc(&own, d_phases.data(), earlier.data(),
                                             period);
        best = std::norm(own) > std::norm(best) ? own : best;
        if (has_several) {
            volk_32fc_x2_multiply_conjugate_32fc(earlier.data(), d_phases.data(),
                                                 earlier.data(), period);
            std::transform(d_terms.begin(), d_terms.end(), earlier.begin(),
                           d_terms.begin(), std::plus());
        }
        std::swap(d_phases, earlier);
    }
    best /= std::sqrt(threshold * 2 * side);
    if (!has_several)
        return best;
    // A strong payload is alike on all antennas, so their sum varies more than in noise.
    // The energy of its terms measures that variance.
    const double variance = simd::total_energy(d_terms) + 1e-30;
    const sample sum = simd::mean_sample(d_terms) *
                       static_cast<float>(period / std::sqrt(threshold * variance));
    return std::norm(sum) > std::norm(best) ? sum : best;
}

void sync_detector::skip(std::int64_t until)
{
    d_time = until;
    d_last = {};
    for (spectrum& phases : d_earlier)
        std::fill(phases.begin(), phases.end(), 0);
}

void sync_detector::examine(const sample_store& store,
                            std::int64_t until,
                            std::deque<repetition>& found)
{
    for (; d_time + period <= until; d_time += period) {
        const repetition newest{ d_time - period, correlate(store) };
        const float last = std::norm(d_last.correlation);
        if (last > 1 && last > d_before_last && last >= std::norm(newest.correlation))
            found.push_back(d_last);
        d_before_last = last;
        d_last = newest;
    }
}

sync_estimate identify(const sample_store& store, const repetition& found)
{
    const double fine = std::arg(found.correlation) / (two_pi * period);
    std::vector<spectrum> phases;
    std::vector<sample> both(std::size_t{ 2 } * period);
    for (std::size_t antenna = 0; antenna < store.antennas(); ++antenna) {
        read_samples(store, antenna, found.time, { fine }, both);
        limit_if_uneven(both);
        spectrum& own = phases.emplace_back(period);
        std::transform(&both[0], &both[period], &both[period], own.begin(), std::plus());
        fourier_transform(own, fourier_direction::forward);
        simd::keep_phases(own);
    }

    // In noise, each delay is a sum of so many exponential values.
    const auto terms = static_cast<double>(preamble::classes * phases.size());
    // A wrong guess gives about 1 for each antenna, even if they all receive the same.
    const double unmistakable = 8.0 * static_cast<double>(phases.size());
    sync_estimate best;
    for (const bool inverted : { false, true }) {
        for (int guess = 0; guess <= 2 * most_shift && best.contrast < unmistakable;
             ++guess) {
            const int shift = guess % 2 == 0 ? -guess / 2 : (guess + 1) / 2;
            const std::vector<float> profile = delay_profile(phases, shift, inverted);
            const double sum = std::reduce(profile.begin(), profile.end()) + 1e-30;
            const double squares =
                std::inner_product(profile.begin(), profile.end(), profile.begin(), 0.0);
            const double contrast = (period * squares / (sum * sum) - 1) * terms;
            if (contrast > best.contrast)
                best = { { (inverted ? -fine : fine) + 1.0 * shift / period, inverted },
                         static_cast<double>(found.time) + mean_delay(profile),
                         contrast };
        }
    }
    return best;
}

} // namespace gr::iterlink::ofdm
