// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/burst_finder.h"

#include "channel/rotation.h"
#include "util/checks.h"
#include "waveform/single_carrier/header_code.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <numeric>

namespace gr::iterlink::single_carrier {
namespace {

constexpr int timing_samples = preamble_detector::timing_samples;
//! Candidates within this many samples are echoes of one preamble.
constexpr double longest_echo = 256;
//! Samples past a burst's nominal end, for the filters' delays and the clock's drift.
constexpr int margin = 2 * timing_samples;

//! Zeros stand in for what is not a number, or would overflow when it is squared twice.
sample sanitised(sample value) { return std::norm(value) < 1e20F ? value : 0; }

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

void remove_training(antenna_symbols& symbols, std::size_t first)
{
    for (auto& antenna : symbols)
        volk_32fc_x2_multiply_conjugate_32fc(antenna.data(), antenna.data(),
                                             &training_sequence()[first], antenna.size());
}

std::vector<sample> correlations_of(const antenna_symbols& despread)
{
    return header_code::differential_correlations(spans_of<const sample>(despread));
}

//! In cycles a symbol, from differential correlations that carry no modulation.
double frequency_offset_of(std::span<const sample> steps)
{
    return std::arg(std::reduce(steps.begin(), steps.end())) /
           (two_pi * header_code::group);
}

double power_of(const antenna_symbols& symbols)
{
    double sum = 0;
    for (const auto& antenna : symbols)
        for (const sample symbol : antenna)
            sum += std::norm(symbol);
    return sum / static_cast<double>(symbols.size() * symbols[0].size());
}

void normalise(antenna_symbols& symbols)
{
    const auto scale = static_cast<float>(1 / std::sqrt(power_of(symbols) + 1e-60));
    for (auto& antenna : symbols)
        for (sample& symbol : antenna)
            symbol *= scale;
}

//! Neighbours within a group carry the same value, so their difference is noise.
double snr_db_of(const antenna_symbols& despread)
{
    antenna_symbols differences;
    for (const auto& antenna : despread) {
        differences.emplace_back();
        for (std::size_t index = 0; index < antenna.size(); index += 2)
            differences.back().push_back(antenna[index] - antenna[index + 1]);
    }
    return 10 * std::log10(std::clamp(2 * power_of(despread) / power_of(differences) - 1,
                                      1e-3, 1e6));
}

} // namespace

burst_finder::burst_finder(std::size_t antennas)
    : d_detector(in_range("antennas", antennas, 1, limits::antennas)),
      d_samples(antennas)
{
}

std::vector<received_burst> burst_finder::add(antenna_inputs samples)
{
    require_size("antennas", samples.size(), d_samples.size());
    for (std::size_t antenna = 0; antenna < samples.size(); ++antenna) {
        std::vector<sample>& kept = d_samples[antenna];
        require_size("each antenna", samples[antenna].size(), samples[0].size());
        kept.resize(kept.size() + samples[0].size());
        std::transform(samples[antenna].begin(), samples[antenna].end(),
                       kept.end() - std::ssize(samples[0]), sanitised);
    }
    return advance(false);
}

std::vector<received_burst> burst_finder::finish()
{
    for (auto& kept : d_samples)
        kept.resize(kept.size() + 2 * preamble_detector::stride,
                    kept.empty() ? 0 : kept.back());
    return advance(true);
}

void burst_finder::examine_new_samples()
{
    std::vector<preamble_candidate> candidates;
    for (; d_examined + preamble_detector::stride <= d_samples[0].size();
         d_examined += preamble_detector::stride)
        d_detector.examine(
            spans_of<const sample>(d_samples, d_examined, preamble_detector::stride),
            candidates, d_timing);
    for (const preamble_candidate& sync : candidates) {
        if (d_arrivals.empty() || sync.time > d_arrivals.back().time + longest_echo)
            d_arrivals.push_back({ sync.time });
        d_arrivals.back().paths.push_back(sync);
    }
}

std::vector<received_burst> burst_finder::advance(bool ended)
{
    examine_new_samples();
    const auto has_come = [&](double time, int symbols) {
        return ended ||
               time + samples_per_symbol * symbols + margin <=
                   static_cast<double>(d_first + static_cast<std::int64_t>(d_examined));
    };

    std::vector<received_burst> found;
    for (; !d_arrivals.empty(); d_arrivals.pop_front()) {
        arrival& next = d_arrivals.front();
        if (!has_come(next.time + longest_echo, burst_header::fixed_symbols()))
            break;
        if (!next.reading && !(next.reading = read_new_header(next)))
            continue;
        const burst_header& header = next.reading->header;
        if (!has_come(next.reading->time, header.is_postamble ? header.preamble_symbols()
                                                              : header.burst_symbols()))
            break;
        if (auto burst = read_burst(*next.reading))
            found.push_back(std::move(*burst));
    }
    discard_old_samples();
    return found;
}

void burst_finder::discard_old_samples()
{
    constexpr double longest =
        samples_per_symbol * burst_header::most_symbols + 16 * margin;
    const double needed_from =
        (d_arrivals.empty() ? end() : d_arrivals.front().time) - longest;
    const auto blocks =
        static_cast<std::int64_t>(needed_from - static_cast<double>(d_first)) /
        timing_samples;
    if (static_cast<double>(blocks * timing_samples) < longest / 2)
        return;
    for (auto& kept : d_samples)
        kept.erase(kept.begin(), kept.begin() + blocks * timing_samples);
    d_timing.erase(d_timing.begin(), d_timing.begin() + blocks);
    d_first += blocks * timing_samples;
    d_examined -= blocks * timing_samples;
}

antenna_symbols burst_finder::symbols_at(const symbol_clock& clock,
                                         int first,
                                         int count,
                                         double frequency_offset) const
{
    const auto index = [&](double time) {
        return static_cast<std::size_t>(
            std::clamp(time, static_cast<double>(d_first), end()) -
            static_cast<double>(d_first));
    };
    const std::size_t begin = index(clock.time_of(first) - fractional_filter::reach);
    std::vector<sample> samples(
        index(clock.time_of(first + count) + fractional_filter::reach) - begin);
    const double start = clock.time_of(first) -
                         static_cast<double>(d_first + static_cast<std::int64_t>(begin));
    antenna_symbols symbols(d_samples.size(), std::vector<sample>(count));
    for (std::size_t antenna = 0; antenna < symbols.size() && !samples.empty();
         ++antenna) {
        const auto raw = std::span(d_samples[antenna]).subspan(begin, samples.size());
        const sample mean = mean_of(raw);
        std::transform(raw.begin(), raw.end(), samples.begin(),
                       [=](sample value) { return value - mean; });
        rotate(samples, 0, -frequency_offset / clock.period, samples.data());
        pulse_filter().apply(samples, start, clock.period, symbols[antenna]);
    }
    normalise(symbols);
    return symbols;
}

std::optional<burst_finder::header_reading>
burst_finder::read_header(const preamble_candidate& sync) const
{
    constexpr int sync_groups = burst_header::sync_symbols / header_code::group;
    antenna_symbols symbols = symbols_at({ sync.time }, 0, burst_header::fixed_symbols(),
                                         sync.frequency_offset);
    remove_training(symbols, 0);
    const double fine_offset = frequency_offset_of(
        std::span<const sample>(correlations_of(symbols)).first(sync_groups));
    for (auto& antenna : symbols)
        rotate(antenna, 0, -fine_offset, antenna.data());

    std::vector<sample> correlations = correlations_of(symbols);
    const auto bytes = header_code::decode(std::span(correlations).subspan(sync_groups),
                                           burst_header::bytes);
    if (!bytes)
        return std::nullopt;

    // The header's symbols are known now, which gives the frequency estimate four times
    // as many as the sync word alone.
    std::vector<float> signs(burst_header::sync_symbols, 1);
    header_code::append(*bytes, signs);
    for (std::size_t index = 1; index < correlations.size(); ++index)
        correlations[index] *=
            signs[index * header_code::group] * signs[index * header_code::group - 1];
    return header_reading{ sync.time,
                           burst_header::read(*bytes),
                           { snr_db_of(symbols),
                             sync.frequency_offset + fine_offset +
                                 frequency_offset_of(correlations) } };
}

//! Gives nothing for the postamble of a burst that has been read, or an unusable header.
std::optional<burst_finder::header_reading> burst_finder::read_new_header(arrival& heard)
{
    constexpr double same_time = 0.8; // in samples
    for (const preamble_candidate& sync : heard.paths)
        if (std::abs(sync.time - d_last_postamble) < same_time)
            return std::nullopt;

    std::stable_sort(
        heard.paths.begin(), heard.paths.end(),
        [](const auto& a, const auto& b) { return a.strength > b.strength; });
    for (const preamble_candidate& sync : heard.paths) {
        const auto reading = read_header(sync);
        if (!reading)
            continue;
        const burst_header& header = reading->header;
        if (header.plausible())
            return reading;
        // A skipped burst is counted by its preamble alone.
        const bool newer = header.version > burst_header::current_version;
        (newer ? d_skipped.newer : d_skipped.absurd) += header.is_postamble ? 0 : 1;
        break;
    }
    return std::nullopt;
}

std::optional<received_burst> burst_finder::read_burst(const header_reading& reading)
{
    const burst_header& header = reading.header;
    const int postamble = header.preamble_symbols() + header.payload_symbols;
    // The symbol at which this header's sync word starts.
    const int anchor = header.is_postamble ? postamble : 0;

    const auto timing_index = [&](int symbol) {
        const double time = reading.time + samples_per_symbol * (symbol - anchor) -
                            static_cast<double>(d_first);
        return std::clamp<std::int64_t>(static_cast<std::int64_t>(time / timing_samples),
                                        0, std::ssize(d_timing));
    };
    const std::int64_t last = timing_index(header.burst_symbols());
    const std::int64_t first = std::min(last, timing_index(0) + 2);
    constexpr int middle = burst_header::sync_symbols / 2;
    const symbol_clock clock = fit_clock(
        std::span(d_timing).subspan(first, last - first),
        static_cast<double>(d_first + first * timing_samples) + timing_samples / 2.0,
        timing_samples, anchor + middle, reading.time + samples_per_symbol * middle);
    signal_quality quality = reading.quality;
    quality.clock_ppm = (clock.period / samples_per_symbol - 1) * 1e6;

    // Either copy of the description will do.
    std::string description;
    for (const int start : { anchor, postamble - anchor }) {
        if (std::ssize(description) == header.description_bytes)
            break;
        antenna_symbols symbols = symbols_at(
            clock, start + burst_header::fixed_symbols(),
            header_code::symbols_for(header.description_bytes), quality.frequency_offset);
        remove_training(symbols, burst_header::fixed_symbols());
        if (const auto bytes =
                header_code::decode(correlations_of(symbols), header.description_bytes))
            description.assign(bytes->begin(), bytes->end());
    }
    if (std::ssize(description) != header.description_bytes)
        return std::nullopt;

    d_last_postamble = clock.time_of(postamble);
    return received_burst{ .label = header.label(description),
                           .tx_antennas = header.tx_antennas,
                           .payload = symbols_at(clock, header.preamble_symbols(),
                                                 header.payload_symbols,
                                                 quality.frequency_offset),
                           .quality = quality,
                           .start = clock.start,
                           .length = clock.period * header.burst_symbols() };
}

} // namespace gr::iterlink::single_carrier
