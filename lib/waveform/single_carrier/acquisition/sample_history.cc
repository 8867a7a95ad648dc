// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/sample_history.h"

#include "channel/rotation.h"
#include "waveform/single_carrier/acquisition/preamble_detector.h"

#include <numeric>

namespace gr::iterlink::single_carrier {
namespace {

constexpr int timing_samples = preamble_detector::timing_samples;

//! It sums in pieces, since a float would lose precision over a whole burst.
sample mean_of(std::span<const sample> samples)
{
    std::complex<double> sum = 0;
    for (std::size_t first = 0; first < samples.size(); first += 256) {
        const auto piece =
            samples.subspan(first, std::min<std::size_t>(256, samples.size() - first));
        sum += std::reduce(piece.begin(), piece.end());
    }
    return sample(sum / static_cast<double>(samples.size()));
}

} // namespace

std::vector<sample> sample_history::symbols_at(std::size_t antenna,
                                               const symbol_clock& clock,
                                               int first_symbol,
                                               int count,
                                               const carrier_estimate& carrier) const
{
    const auto index = [&](double time) {
        return static_cast<std::size_t>(
            std::clamp(time, static_cast<double>(first), end()) -
            static_cast<double>(first));
    };
    const std::size_t begin =
        index(clock.time_of(first_symbol) - fractional_filter::reach);
    std::vector<sample> centred(
        index(clock.time_of(first_symbol + count) + fractional_filter::reach) - begin);
    std::vector<sample> symbols(count);
    if (centred.empty())
        return symbols;
    const auto raw = std::span(samples[antenna]).subspan(begin, centred.size());
    const sample mean = mean_of(raw);
    std::transform(raw.begin(), raw.end(), centred.begin(),
                   [=](sample value) { return value - mean; });
    if (carrier.inverted)
        volk_32fc_conjugate_32fc(centred.data(), centred.data(), centred.size());
    rotate(centred, 0, -carrier.frequency_offset / clock.period, centred.data());
    const double start = clock.time_of(first_symbol) -
                         static_cast<double>(first + static_cast<std::int64_t>(begin));
    pulse_filter().apply(centred, start, clock.period, symbols);
    return symbols;
}

std::vector<symbol_clock>
sample_history::clocks_of(int symbols, int anchor, double time) const
{
    const auto timing_index = [&](int symbol) {
        const double since =
            time + samples_per_symbol * (symbol - anchor) - static_cast<double>(first);
        return std::clamp<std::int64_t>(static_cast<std::int64_t>(since / timing_samples),
                                        0, std::ssize(timing[0]));
    };
    const std::int64_t last = timing_index(symbols);
    const std::int64_t begin = std::min(last, timing_index(0) + 2);
    constexpr int middle = burst_header::sync_symbols / 2;
    return fit_clocks(
        spans_of<const sample>(timing, begin, last - begin),
        static_cast<double>(first + begin * timing_samples) + timing_samples / 2.0,
        timing_samples, anchor + middle, time + samples_per_symbol * middle);
}

std::size_t sample_history::discard_before(double time)
{
    const auto blocks =
        static_cast<std::int64_t>(time - static_cast<double>(first)) / timing_samples;
    if (blocks * timing_samples < burst_header::most_symbols)
        return 0;
    for (auto& kept : samples)
        kept.erase(kept.begin(), kept.begin() + blocks * timing_samples);
    for (auto& kept : timing)
        kept.erase(kept.begin(), kept.begin() + blocks);
    first += blocks * timing_samples;
    return blocks * timing_samples;
}

} // namespace gr::iterlink::single_carrier
