// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/preamble_detector.h"

#include "channel/rotation.h"
#include "waveform/single_carrier/header_code.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink {
namespace {

constexpr int sync_samples = samples_per_symbol * burst_header::sync_symbols;
constexpr int matched_delay = fractional_filter::reach;
constexpr int lag = samples_per_symbol;

//! Noise passes it about once in 1e8 samples, and then fails the header's CRC.
constexpr float threshold = 18.5F * burst_header::sync_symbols;

//! No step is known where one antenna hands over to the next.
spectrum correlator_response()
{
    spectrum taps(sync_samples + sync_detector::stride);
    for (int symbol = 1; symbol < burst_header::sync_symbols; ++symbol)
        if (symbol % marker_code::segment != 0)
            taps[sync_samples - 2 - lag * symbol] = std::conj(chips()[symbol]) *
                                                    chips()[symbol - 1] /
                                                    static_cast<float>(taps.size());
    fourier_transform(taps, fourier_direction::forward);
    return taps;
}

//! Moves the end of the last stretch to the front, and returns the place for the next.
std::span<sample> advanced(std::span<sample> samples)
{
    std::copy(samples.begin() + sync_detector::stride, samples.end(), samples.begin());
    return samples.last(sync_detector::stride);
}

} // namespace

sync_detector::sync_detector(std::size_t antennas)
    : d_centred(antennas, std::vector<sample>(2 * matched_delay + stride)),
      d_matched(antennas, std::vector<sample>(lag + stride)),
      d_steps(sync_samples + stride),
      d_response(correlator_response())
{
}

void sync_detector::examine(antenna_inputs stretch,
                            std::vector<sync_candidate>& candidates,
                            std::vector<sample>& tones)
{
    tones.resize(tones.size() + stride / tone_samples);
    const std::span<sample> steps = advanced(d_steps);
    std::fill(steps.begin(), steps.end(), 0);
    for (std::size_t antenna = 0; antenna < stretch.size(); ++antenna) {
        match(antenna, stretch[antenna], std::span(tones).last(stride / tone_samples));
        const sample* matched = d_matched[antenna].data();
        for (std::size_t item = 0; item < stride; ++item)
            steps[item] += matched[item + lag] * std::conj(matched[item]);
    }
    correlate();
    find_peaks(candidates);
    d_position += stride;
}

void sync_detector::correlate()
{
    // Scaled first, since the square of a step may be past the range of a float.
    for (sample& step : std::span(d_steps).last(stride)) {
        const sample scaled =
            step * (1 / (std::abs(step.real()) + std::abs(step.imag()) + 1e-36F));
        step = scaled * (1 / std::sqrt(std::norm(scaled) + 1e-6F));
    }
    d_correlation = d_steps;
    fourier_transform(d_correlation, fourier_direction::forward);
    std::transform(d_correlation.begin(), d_correlation.end(), d_response.begin(),
                   d_correlation.begin(), std::multiplies());
    fourier_transform(d_correlation, fourier_direction::backward);
}

void sync_detector::match(std::size_t antenna,
                          std::span<const sample> samples,
                          std::span<sample> tones)
{
    const std::span<sample> centred = advanced(d_centred[antenna]);
    for (std::size_t first = 0; first < stride; first += tone_samples) {
        const auto block = samples.subspan(first, tone_samples);
        const sample mean =
            std::reduce(block.begin(), block.end()) / float{ tone_samples };
        std::transform(block.begin(), block.end(), &centred[first],
                       [=](sample value) { return value - mean; });
    }
    std::vector<sample>& matched = d_matched[antenna];
    pulse_filter().apply(d_centred[antenna], matched_delay, 1, advanced(matched));

    // The power swings once a symbol. Products of neighbours stand in for the power
    // between them.
    static_assert(matched_delay % 2 == 0);
    for (std::size_t block = 0; block < tones.size(); ++block) {
        sample tone = 0;
        const sample* even = &matched[block * tone_samples];
        for (int pair = 0; pair < tone_samples / 2; ++pair, even += 2)
            tone += sample(std::norm(even[0]) - std::norm(even[1]),
                           (even[1] * std::conj(even[0] - even[2])).real());
        tones[block] += tone;
    }
}

void sync_detector::find_peaks(std::vector<sync_candidate>& candidates)
{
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
        candidates.push_back({ static_cast<double>(whole) + between,
                               std::arg(d_correlation[item]) / full_turn });
    }
}

} // namespace gr::iterlink
