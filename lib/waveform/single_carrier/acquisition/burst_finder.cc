// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/burst_finder.h"

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>

namespace gr::iterlink::single_carrier {
namespace {

//! Candidates within this many samples are echoes of one preamble.
constexpr double longest_echo = 256;
//! Samples past a burst's nominal end, for filters, the clock's drift and a late antenna.
constexpr int margin = 1024;

} // namespace

burst_finder::burst_finder(std::size_t antennas)
    : d_detector(in_range("antennas", antennas, 1, limits::antennas)),
      d_history(antennas)
{
}

std::vector<received_burst> burst_finder::add(antenna_inputs samples)
{
    require_size("antennas", samples.size(), d_history.antennas());
    for (std::size_t antenna = 0; antenna < samples.size(); ++antenna) {
        require_size("each antenna", samples[antenna].size(), samples[0].size());
        std::vector<sample>& kept = d_history.samples[antenna];
        kept.insert(kept.end(), samples[antenna].begin(), samples[antenna].end());
    }
    return advance(false);
}

std::vector<received_burst> burst_finder::finish()
{
    for (auto& kept : d_history.samples)
        kept.resize(kept.size() + 2 * preamble_detector::stride);
    return advance(true);
}

void burst_finder::examine_new_samples()
{
    constexpr std::size_t stride = preamble_detector::stride;
    std::vector<preamble_candidate> candidates;
    for (; d_examined + stride <= d_history.samples[0].size(); d_examined += stride)
        d_detector.examine(spans_of<const sample>(d_history.samples, d_examined, stride),
                           candidates, d_history.timing);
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
        return ended || time + samples_per_symbol * symbols + margin <=
                            static_cast<double>(d_history.first +
                                                static_cast<std::int64_t>(d_examined));
    };

    std::vector<received_burst> found;
    for (; !d_arrivals.empty(); d_arrivals.pop_front()) {
        arrival& next = d_arrivals.front();
        if (!has_come(next.time + longest_echo, burst_header::fixed_symbols()))
            break;
        if (!next.reading && !(next.reading = read_new_header(next)))
            continue;
        const burst_header& header = next.reading->header;
        // Through this burst, and most of one more of its sender's.
        d_detector.expect(next.reading->carrier.inverted,
                          std::llround(next.reading->time +
                                       (header.is_postamble ? 0.9 : 1.9) *
                                           samples_per_symbol * header.burst_symbols()));
        if (!has_come(next.reading->time, header.is_postamble ? header.preamble_symbols()
                                                              : header.burst_symbols()))
            break;
        if (auto extracted = extract_burst(d_history, *next.reading)) {
            found.push_back(std::move(extracted->burst));
            d_postamble_times = std::move(extracted->postamble_times);
        }
    }
    discard_old_samples();
    return found;
}

void burst_finder::discard_old_samples()
{
    constexpr double longest =
        samples_per_symbol * burst_header::most_symbols + 8 * margin;
    const double oldest = d_arrivals.empty() ? d_history.end() : d_arrivals.front().time;
    d_examined -= d_history.discard_before(oldest - longest);
}

//! Gives nothing for the postamble of a burst that has been read, or an unusable header.
std::optional<header_reading> burst_finder::read_new_header(arrival& next)
{
    constexpr double same_time = 0.8; // in samples
    for (const preamble_candidate& sync : next.paths)
        for (const double expected : d_postamble_times)
            if (std::abs(sync.time - expected) < same_time)
                return std::nullopt;

    std::stable_sort(
        next.paths.begin(), next.paths.end(),
        [](const auto& a, const auto& b) { return a.strength > b.strength; });
    for (const preamble_candidate& sync : next.paths) {
        const auto reading = read_header(d_history, sync);
        if (!reading)
            continue;
        const burst_header& header = reading->header;
        if (header.plausible())
            return reading;
        // A skipped burst is counted by its preamble alone.
        const bool newer = header.version > burst_header::current_version;
        (newer ? d_skipped.newer : d_skipped.absurd) += header.is_postamble ? 0 : 1;
        return std::nullopt;
    }
    // Noise alone does not come this far above the threshold.
    if (next.paths[0].strength > 1.2F) {
        ++d_skipped.unreadable;
        d_skipped.last_unreadable = quality_of_sync(d_history, next.paths[0]);
    }
    return std::nullopt;
}

} // namespace gr::iterlink::single_carrier
