// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/preamble_detector.h"

#include "channel/rotation.h"
#include "simd/signal/acquisition.h"
#include "simd/signal/samples.h"
#include "waveform/single_carrier/header_code.h"

#include <algorithm>

namespace gr::iterlink::single_carrier {
namespace {

constexpr int sync_samples = samples_per_symbol * burst_header::sync_symbols;
constexpr int matched_delay = fractional_filter::reach;
constexpr int lag = samples_per_symbol;
constexpr std::size_t estimates_in_stride =
    preamble_detector::stride / preamble_detector::timing_samples;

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
      d_powers(antennas)
{
}

void preamble_detector::examine(antenna_inputs stretch,
                                std::vector<preamble_candidate>& candidates,
                                antenna_symbols& timing)
{
    const std::span<sample> differences = advanced(d_differences);
    simd::fill_samples(0, differences);
    for (std::size_t antenna = 0; antenna < stretch.size(); ++antenna) {
        const float weight = filter_antenna(stretch, antenna, timing);
        simd::add_delayed_products(d_matched[antenna].data(), lag, weight, differences);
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

void preamble_detector::estimate_timing(antenna_inputs stretch, antenna_symbols& timing)
{
    for (std::size_t antenna = 0; antenna < stretch.size(); ++antenna)
        filter_antenna(stretch, antenna, timing);
    pass_stride();
}

void preamble_detector::skip(antenna_symbols& timing)
{
    for (auto& antenna : timing)
        antenna.resize(antenna.size() + estimates_in_stride);
    pass_stride();
}

void preamble_detector::pass_stride()
{
    simd::fill_samples(0, std::span(d_differences).last(sync_samples));
    d_position += stride;
}

std::vector<preamble_candidate> preamble_detector::search_once(const sample_store& store,
                                                               std::int64_t time,
                                                               bool inverted)
{
    antenna_symbols stretch(store.antennas(), std::vector<sample>(stride));
    for (std::size_t antenna = 0; antenna < stretch.size(); ++antenna)
        store.read(antenna, time, stretch[antenna]);
    preamble_detector detector(stretch.size());
    detector.d_position = time;
    detector.expect(inverted, time);
    std::vector<preamble_candidate> candidates;
    antenna_symbols unused(stretch.size());
    detector.examine(spans_of<const sample>(stretch), candidates, unused);
    return candidates;
}

//! Fills d_matched, appends the timing estimates, and returns the antenna's weight.
float preamble_detector::filter_antenna(antenna_inputs stretch,
                                        std::size_t antenna,
                                        antenna_symbols& timing)
{
    timing[antenna].resize(timing[antenna].size() + estimates_in_stride);
    const std::span<sample> newest = std::span(timing[antenna]).last(estimates_in_stride);
    match(antenna, stretch[antenna], newest);
    const float weight = stretch.size() == 1 ? 1 : weight_of(antenna);
    for (sample& estimate : newest)
        estimate *= weight;
    return weight;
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
    simd::keep_phases(std::span(d_differences).last(stride));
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
        simd::shift_and_scale(block, -simd::mean_sample(block), 1, &centred[first]);
    }
    std::vector<sample>& matched = d_matched[antenna];
    pulse_filter().apply(d_centred[antenna], matched_delay, 1, advanced(matched));

    static_assert(matched_delay % 2 == 0);
    for (std::size_t block = 0; block < timing.size(); ++block)
        timing[block] = simd::symbol_rate_line(
            std::span(matched).subspan(block * timing_samples, timing_samples));
}

void preamble_detector::find_peaks(bool inverted,
                                   std::vector<preamble_candidate>& candidates)
{
    static const std::array responses{ correlator_response(false),
                                       correlator_response(true) };
    d_correlation.resize(d_transform.size());
    volk_32fc_x2_multiply_32fc(d_correlation.data(), d_transform.data(),
                               responses[inverted ? 1 : 0].data(), d_transform.size());
    fourier_transform(d_correlation, fourier_direction::backward);
    // Nearly every stretch has no peak.
    if (simd::peak_energy(std::span(d_correlation).subspan(sync_samples - 1)) < threshold)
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
