// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/burst_finder.h"

#include "channel/rotation.h"
#include "util/checks.h"
#include "waveform/single_carrier/header_code.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <numeric>

namespace gr::iterlink {
namespace {

constexpr int tone_samples = sync_detector::tone_samples;
//! Past a burst's nominal end: the filters' delays, and the clock's drift.
constexpr int margin = 2 * tone_samples;

//! Zeros stand in for what is not a number, or would overflow when it is squared twice.
sample tamed(sample value) { return std::norm(value) < 1e20F ? value : 0; }

//! In pieces that are short enough for floats.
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

void remove_chips(antenna_symbols& symbols, std::size_t first)
{
    for (auto& antenna : symbols)
        volk_32fc_x2_multiply_conjugate_32fc(antenna.data(), antenna.data(),
                                             &chips()[first], antenna.size());
}

std::vector<sample> steps_of(const antenna_symbols& without_chips)
{
    return marker_code::group_steps(spans_of<const sample>(without_chips));
}

//! In cycles a symbol, from steps that no bit has turned.
double turn_of(std::span<const sample> steps)
{
    return std::arg(std::reduce(steps.begin(), steps.end())) /
           (full_turn * marker_code::group);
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

//! What differs between the neighbours of a group is noise.
double snr_db_of(const antenna_symbols& without_chips)
{
    antenna_symbols differences;
    for (const auto& antenna : without_chips) {
        differences.emplace_back();
        for (std::size_t place = 0; place < antenna.size(); place += 2)
            differences.back().push_back(antenna[place] - antenna[place + 1]);
    }
    return 10 * std::log10(std::clamp(
                    2 * power_of(without_chips) / power_of(differences) - 1, 1e-3, 1e6));
}

} // namespace

burst_finder::burst_finder(std::size_t antennas)
    : d_detector(in_range("antennas", antennas, 1, limits::antennas)),
      d_samples(antennas)
{
}

std::vector<found_burst> burst_finder::add(antenna_inputs samples)
{
    require_size("antennas", samples.size(), d_samples.size());
    for (std::size_t antenna = 0; antenna < samples.size(); ++antenna) {
        std::vector<sample>& kept = d_samples[antenna];
        require_size("each antenna", samples[antenna].size(), samples[0].size());
        kept.resize(kept.size() + samples[0].size());
        std::transform(samples[antenna].begin(), samples[antenna].end(),
                       kept.end() - std::ssize(samples[0]), tamed);
    }
    return advance(false);
}

std::vector<found_burst> burst_finder::finish()
{
    for (auto& kept : d_samples)
        kept.resize(kept.size() + 2 * sync_detector::stride,
                    kept.empty() ? 0 : kept.back());
    return advance(true);
}

std::vector<found_burst> burst_finder::advance(bool ended)
{
    std::vector<sync_candidate> candidates;
    for (; d_examined + sync_detector::stride <= d_samples[0].size();
         d_examined += sync_detector::stride)
        d_detector.examine(
            spans_of<const sample>(d_samples, d_examined, sync_detector::stride),
            candidates, d_tones);
    for (const sync_candidate& sync : candidates)
        d_markers.push_back({ sync });

    const auto has_come = [&](double time, int symbols) {
        return ended ||
               time + samples_per_symbol * symbols + margin <=
                   static_cast<double>(d_first + static_cast<std::int64_t>(d_examined));
    };
    std::vector<found_burst> found;
    for (; !d_markers.empty(); d_markers.pop_front()) {
        auto& [sync, burst] = d_markers.front();
        if (std::abs(sync.time - d_spent_marker) < 0.8)
            continue;
        if (!has_come(sync.time, burst_header::fixed_symbols()))
            break;
        if (!burst && !(burst = read_header(sync)))
            continue;
        if (!has_come(sync.time, burst->header.trailing ? burst->header.marker_symbols()
                                                        : burst->header.burst_symbols()))
            break;
        if (read_rest(sync, *burst))
            found.push_back(std::move(*burst));
    }
    d_counts.bursts += std::ssize(found);
    forget_the_past();
    return found;
}

void burst_finder::forget_the_past()
{
    constexpr double longest =
        samples_per_symbol * burst_header::most_symbols + 16 * margin;
    const double needed_from =
        (d_markers.empty() ? end() : d_markers.front().sync.time) - longest;
    const auto blocks =
        static_cast<std::int64_t>(needed_from - static_cast<double>(d_first)) /
        tone_samples;
    if (static_cast<double>(blocks * tone_samples) < longest / 2)
        return;
    for (auto& kept : d_samples)
        kept.erase(kept.begin(), kept.begin() + blocks * tone_samples);
    d_tones.erase(d_tones.begin(), d_tones.begin() + blocks);
    d_first += blocks * tone_samples;
    d_examined -= blocks * tone_samples;
}

antenna_symbols burst_finder::symbols_at(const symbol_clock& clock,
                                         int first,
                                         int count,
                                         double carrier) const
{
    const auto place = [&](double time) {
        return static_cast<std::size_t>(
            std::clamp(time, static_cast<double>(d_first), end()) -
            static_cast<double>(d_first));
    };
    const std::size_t begin = place(clock.time_of(first) - fractional_filter::reach);
    std::vector<sample> samples(
        place(clock.time_of(first + count) + fractional_filter::reach) - begin);
    const double start = clock.time_of(first) -
                         static_cast<double>(d_first + static_cast<std::int64_t>(begin));
    antenna_symbols symbols(d_samples.size(), std::vector<sample>(count));
    for (std::size_t antenna = 0; antenna < symbols.size() && !samples.empty();
         ++antenna) {
        const auto raw = std::span(d_samples[antenna]).subspan(begin, samples.size());
        const sample mean = mean_of(raw);
        std::transform(raw.begin(), raw.end(), samples.begin(),
                       [=](sample value) { return value - mean; });
        rotate(samples, 0, -carrier / clock.period, samples.data());
        pulse_filter().apply(samples, start, clock.period, symbols[antenna]);
    }
    normalise(symbols);
    return symbols;
}

std::optional<found_burst> burst_finder::read_header(const sync_candidate& sync)
{
    constexpr int sync_groups = burst_header::sync_symbols / marker_code::group;
    antenna_symbols symbols =
        symbols_at({ sync.time }, 0, burst_header::fixed_symbols(), sync.carrier);
    remove_chips(symbols, 0);
    const double finer =
        turn_of(std::span<const sample>(steps_of(symbols)).first(sync_groups));
    for (auto& antenna : symbols)
        rotate(antenna, 0, -finer, antenna.data());
    std::vector<sample> steps = steps_of(symbols);
    const auto bytes =
        marker_code::decode(std::span(steps).subspan(sync_groups), burst_header::bytes);
    if (!bytes)
        return std::nullopt;
    const burst_header header = burst_header::read(*bytes);
    if (!header.plausible()) {
        // Each burst has two markers, and is counted by the first.
        const bool newer = header.version > burst_header::current_version;
        (newer ? d_counts.newer : d_counts.absurd) += header.trailing ? 0 : 1;
        return std::nullopt;
    }
    // The header's symbols are known now, and four times as many as the sync's.
    std::vector<float> signs(burst_header::sync_symbols, 1);
    marker_code::append(*bytes, signs);
    for (std::size_t place = 1; place < steps.size(); ++place)
        steps[place] *=
            signs[place * marker_code::group] * signs[place * marker_code::group - 1];
    return found_burst{ .header = header,
                        .snr_db = snr_db_of(symbols),
                        .carrier_offset = sync.carrier + finer + turn_of(steps) };
}

bool burst_finder::read_rest(const sync_candidate& sync, found_burst& burst)
{
    const burst_header& header = burst.header;
    const int second_marker = header.marker_symbols() + header.payload_symbols;
    const int anchor = header.trailing ? second_marker : 0;
    const auto tone_at = [&](int symbol) {
        const double time = sync.time + samples_per_symbol * (symbol - anchor) -
                            static_cast<double>(d_first);
        return std::clamp<std::int64_t>(static_cast<std::int64_t>(time / tone_samples), 0,
                                        std::ssize(d_tones));
    };
    const std::int64_t last = tone_at(header.burst_symbols());
    const std::int64_t first = std::min(last, tone_at(0) + 2);
    constexpr int middle = burst_header::sync_symbols / 2;
    const symbol_clock clock = fit_clock(
        std::span(d_tones).subspan(first, last - first),
        static_cast<double>(d_first + first * tone_samples) + tone_samples / 2.0,
        tone_samples, anchor + middle, sync.time + samples_per_symbol * middle);
    burst.clock_ppm = (clock.period / samples_per_symbol - 1) * 1e6;

    for (const int start : { anchor, second_marker - anchor }) {
        if (std::ssize(burst.description) == header.description_bytes)
            break;
        antenna_symbols symbols = symbols_at(
            clock, start + burst_header::fixed_symbols(),
            marker_code::symbols_for(header.description_bytes), burst.carrier_offset);
        remove_chips(symbols, burst_header::fixed_symbols());
        if (const auto bytes =
                marker_code::decode(steps_of(symbols), header.description_bytes))
            burst.description.assign(bytes->begin(), bytes->end());
    }
    if (std::ssize(burst.description) != header.description_bytes)
        return false;
    d_spent_marker = clock.time_of(second_marker);
    burst.payload = symbols_at(clock, header.marker_symbols(), header.payload_symbols,
                               burst.carrier_offset);
    return true;
}

} // namespace gr::iterlink
