// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/preamble_detector.h"

#include "channel/rotation.h"
#include "waveform/single_carrier/header_code.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink::single_carrier {
namespace {

constexpr int sync_samples = samples_per_symbol * burst_header::sync_symbols;
constexpr int matched_delay = fractional_filter::reach;
constexpr int lag = samples_per_symbol;

//! Noise passes it about once in 1e8 samples, and then fails the header's CRC.
constexpr float threshold = 18.5F * burst_header::sync_symbols;

//! The phase difference is unknown where one antenna hands over to the next.
spectrum correlator_response(bool inverted)
{
    spectrum taps(sync_samples + preamble_detector::stride);
    for (int symbol = 1; symbol < burst_header::sync_symbols; ++symbol)
        if (symbol % header_code::segment != 0)
            taps[sync_samples - 2 - lag * symbol] =
                std::conj(training_sequence()[symbol]) * training_sequence()[symbol - 1] /
                static_cast<float>(taps.size());
    if (inverted)
        volk_32fc_conjugate_32fc(taps.data(), taps.data(), taps.size());
    fourier_transform(taps, fourier_direction::forward);
    return taps;
}

//! Moves the end of the last stretch to the front, and returns the room for the next.
std::span<sample> advanced(std::span<sample> samples)
{
    std::copy(samples.begin() + preamble_detector::stride, samples.end(),
              samples.begin());
    return samples.last(preamble_detector::stride);
}

} // namespace

preamble_detector::preamble_detector(std::size_t antennas)
    : d_centred(antennas, std::vector<sample>(2 * matched_delay + stride)),
      d_matched(antennas, std::vector<sample>(lag + stride)),
      d_differences(sync_samples + stride),
      d_powers(antennas),
      d_responses{ correlator_response(false), correlator_response(true) }
{
}

void preamble_detector::examine(antenna_inputs stretch,
                                std::vector<preamble_candidate>& candidates,
                                antenna_symbols& timing)
{
    constexpr std::size_t estimates = stride / timing_samples;
    const std::span<sample> differences = advanced(d_differences);
    std::fill(differences.begin(), differences.end(), 0);
    for (std::size_t antenna = 0; antenna < stretch.size(); ++antenna) {
        timing[antenna].resize(timing[antenna].size() + estimates);
        const std::span<sample> newest = std::span(timing[antenna]).last(estimates);
        match(antenna, stretch[antenna], newest);
        const sample* matched = d_matched[antenna].data();
        const float weight = stretch.size() == 1 ? 1 : weight_of(antenna);
        for (std::size_t item = 0; item < stride; ++item)
            differences[item] +=
                weight * (matched[item + lag] * std::conj(matched[item]));
        for (sample& estimate : newest)
            estimate *= weight;
    }
    transform_phases();
    const auto earlier = std::ssize(candidates);
    for (const bool inverted : { false, true })
        if (inverted == d_expect_inverted || d_position > d_expect_until)
            find_peaks(inverted, candidates);
    std::sort(candidates.begin() + earlier, candidates.end(),
              [](const auto& a, const auto& b) { return a.time < b.time; });
    d_position += stride;
}

//! One over the antenna's power, so that a loud and noisy one cannot drown the others.
float preamble_detector::weight_of(std::size_t antenna)
{
    const sample* matched = d_matched[antenna].data();
    sample energy;
    volk_32fc_x2_conjugate_dot_prod_32fc(&energy, matched, matched, stride);
    // It rises at once and falls slowly, so that a short fade is not weighted up.
    d_powers[antenna] = std::max(energy.real() / stride, 0.8F * d_powers[antenna]);
    return 1 / (d_powers[antenna] + 1e-30F);
}

void preamble_detector::transform_phases()
{
    // Each is scaled first, since its square may be past the range of a float.
    for (sample& difference : std::span(d_differences).last(stride)) {
        const sample scaled =
            difference *
            (1 / (std::abs(difference.real()) + std::abs(difference.imag()) + 1e-36F));
        difference = scaled * (1 / std::sqrt(std::norm(scaled) + 1e-6F));
    }
    d_transform = d_differences;
    fourier_transform(d_transform, fourier_direction::forward);
}

void preamble_detector::match(std::size_t antenna,
                              std::span<const sample> samples,
                              std::span<sample> timing)
{
    const std::span<sample> centred = advanced(d_centred[antenna]);
    for (std::size_t first = 0; first < stride; first += timing_samples) {
        const auto block = samples.subspan(first, timing_samples);
        const sample mean =
            std::reduce(block.begin(), block.end()) / float{ timing_samples };
        std::transform(block.begin(), block.end(), &centred[first],
                       [=](sample value) { return value - mean; });
    }
    std::vector<sample>& matched = d_matched[antenna];
    pulse_filter().apply(d_centred[antenna], matched_delay, 1, advanced(matched));

    // Oerder and Meyr need four samples a symbol. With two, the products of neighbouring
    // samples stand in for the power between them.
    static_assert(matched_delay % 2 == 0);
    for (std::size_t block = 0; block < timing.size(); ++block) {
        sample line = 0;
        const sample* even = &matched[block * timing_samples];
        for (int pair = 0; pair < timing_samples / 2; ++pair, even += 2)
            line += sample(std::norm(even[0]) - std::norm(even[1]),
                           (even[1] * std::conj(even[0] - even[2])).real());
        timing[block] = line;
    }
}

void preamble_detector::find_peaks(bool inverted,
                                   std::vector<preamble_candidate>& candidates)
{
    d_correlation.resize(d_transform.size());
    volk_32fc_x2_multiply_32fc(d_correlation.data(), d_transform.data(),
                               d_responses[inverted ? 1 : 0].data(), d_transform.size());
    fourier_transform(d_correlation, fourier_direction::backward);
    // Nearly every stretch has no peak, and this count is vectorised.
    if (std::count_if(d_correlation.begin() + sync_samples - 1, d_correlation.end(),
                      [](sample value) { return std::norm(value) >= threshold; }) == 0)
        return;
    // The taps leave two more outputs free of the transform's wrap, so every peak has
    // both neighbours.
    for (std::size_t item = sync_samples - 1; item + 1 < d_correlation.size(); ++item) {
        if (std::norm(d_correlation[item]) < threshold)
            continue;
        const float before = std::abs(d_correlation[item - 1]);
        const float peak = std::abs(d_correlation[item]);
        const float after = std::abs(d_correlation[item + 1]);
        if (peak <= before || peak < after)
            continue;
        const double between = (after - before) / (2 * (2 * peak - before - after));
        const auto whole = d_position + static_cast<std::int64_t>(item) - sync_samples -
                           (sync_samples - 2) - matched_delay;
        const double rotation = std::arg(d_correlation[item]) / two_pi;
        candidates.push_back({ static_cast<double>(whole) + between,
                               inverted ? -rotation : rotation,
                               peak / std::sqrt(threshold), inverted });
    }
}

} // namespace gr::iterlink::single_carrier
