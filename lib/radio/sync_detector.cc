// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/sync_detector.h"

#include "channel/rotation.h"
#include "radio/marker_code.h"

#include <numeric>

namespace gr::iterlink {
namespace {

// GNU Radio's FFT filters take a fixed number of samples at a time. With these numbers of
// taps that is 768 and 3,072, so that one stride suits both. Zeros make up the numbers.
constexpr int matched_taps = 256 + 1;
constexpr int correlator_taps = 1024 + 1;
constexpr int filter_step = 3072;
constexpr int matched_delay = fractional_filter::reach;
constexpr int lag = samples_per_symbol;

//! Noise passes it about once in 1e8 samples, and then fails the header's CRC.
constexpr float threshold = 18.5F * burst_header::sync_symbols;

std::vector<float> matched_response()
{
    std::vector<sample> pulse(matched_taps);
    pulse_filter().apply(std::array{ sample(1) }, -matched_delay, 1, pulse);
    std::vector<float> taps(pulse.size());
    std::transform(pulse.begin(), pulse.end(), taps.begin(),
                   [](sample tap) { return tap.real(); });
    return taps;
}

//! No step is known where one antenna hands over to the next.
std::vector<sample> correlator_response()
{
    std::vector<sample> taps(correlator_taps);
    for (int symbol = 1; symbol < burst_header::sync_symbols; ++symbol)
        if (symbol % marker_code::segment != 0)
            taps[correlator_taps - 1 - lag * symbol] =
                std::conj(chips()[symbol]) * chips()[symbol - 1];
    return taps;
}

} // namespace

sync_detector::sync_detector(std::size_t antennas)
    : d_correlator(1, correlator_response()),
      d_stride(filter_step),
      d_centred(d_stride),
      d_matched(antennas, std::vector<sample>(lag + d_stride)),
      d_steps(d_stride),
      d_correlation(2 + d_stride)
{
    for (std::size_t antenna = 0; antenna < antennas; ++antenna)
        if (d_stride % d_matched_filters.emplace_back(1, matched_response())
                           .set_taps(matched_response()) !=
                0 ||
            d_stride % d_correlator.set_taps(correlator_response()) != 0)
            throw std::logic_error(
                "GNU Radio's FFT filters have other block sizes than expected");
}

void sync_detector::examine(antenna_inputs stretch,
                            std::vector<sync_candidate>& candidates,
                            std::vector<sample>& tones)
{
    tones.resize(tones.size() + d_stride / tone_samples);
    std::fill(d_steps.begin(), d_steps.end(), 0);
    for (std::size_t antenna = 0; antenna < stretch.size(); ++antenna)
        match(antenna, stretch[antenna], std::span(tones).last(d_stride / tone_samples));
    // Scaled first, since the square of a step may be past the range of a float.
    for (sample& step : d_steps)
        step /= std::abs(step.real()) + std::abs(step.imag()) + 1e-36F;
    for (sample& step : d_steps)
        step /= std::sqrt(std::norm(step) + 1e-6F);
    std::copy(d_correlation.end() - 2, d_correlation.end(), d_correlation.begin());
    d_correlator.filter(static_cast<int>(d_stride), d_steps.data(), &d_correlation[2]);
    find_peaks(candidates);
    d_position += static_cast<std::int64_t>(d_stride);
}

void sync_detector::match(std::size_t antenna,
                          std::span<const sample> samples,
                          std::span<sample> tones)
{
    for (std::size_t first = 0; first < d_stride; first += tone_samples) {
        const auto block = samples.subspan(first, tone_samples);
        const sample mean =
            std::reduce(block.begin(), block.end()) / float{ tone_samples };
        std::transform(block.begin(), block.end(), &d_centred[first],
                       [=](sample value) { return value - mean; });
    }
    std::vector<sample>& matched = d_matched[antenna];
    std::copy(matched.end() - lag, matched.end(), matched.begin());
    d_matched_filters[antenna].filter(static_cast<int>(d_stride), d_centred.data(),
                                      &matched[lag]);
    for (std::size_t item = 0; item < d_stride; ++item)
        d_steps[item] += matched[item + lag] * std::conj(matched[item]);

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
    for (std::size_t item = 1; item <= d_stride; ++item) {
        if (std::norm(d_correlation[item]) < threshold)
            continue;
        const float before = std::abs(d_correlation[item - 1]);
        const float peak = std::abs(d_correlation[item]);
        const float after = std::abs(d_correlation[item + 1]);
        if (peak <= before || peak < after)
            continue;
        const double between = (after - before) / (2 * (2 * peak - before - after));
        const auto whole = d_position + static_cast<std::int64_t>(item) - 2 -
                           (correlator_taps - 1) - matched_delay;
        candidates.push_back({ static_cast<double>(whole) + between,
                               std::arg(d_correlation[item]) / full_turn });
    }
}

} // namespace gr::iterlink
