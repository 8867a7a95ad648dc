// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/burst_finder.h"

#include <algorithm>
#include <cmath>

namespace gr::iterlink::single_carrier {
namespace {

//! Candidates within this many samples are echoes of one preamble.
constexpr double longest_echo = 256;
//! Samples past a burst's nominal end, for filters, the clock's drift and a late antenna.
constexpr int margin = 1024;

} // namespace

burst_finder::burst_finder(const sample_store& store)
    : d_detector(store.antennas()),
      d_history(store),
      d_spares(store.antennas())
{
}

void burst_finder::examine_stride(bool searches)
{
    static_assert(stride == preamble_detector::stride);
    std::vector<std::span<const sample>> stretch(d_spares.size());
    for (std::size_t antenna = 0; antenna < stretch.size(); ++antenna)
        stretch[antenna] =
            d_history.store.view(antenna, d_examined, stride, d_spares[antenna]);
    std::vector<preamble_candidate> candidates;
    if (searches)
        d_detector.examine(stretch, candidates, d_history.timing);
    else if (d_arrivals.empty())
        d_detector.skip(d_history.timing);
    else
        d_detector.estimate_timing(stretch, d_history.timing);
    for (const preamble_candidate& sync : candidates) {
        if (d_arrivals.empty() || sync.time > d_arrivals.back().time + longest_echo)
            d_arrivals.push_back({ sync.time });
        d_arrivals.back().paths.push_back(sync);
    }
}

void burst_finder::advance(std::int64_t until,
                           step_kind kind,
                           std::vector<received_burst>& found)
{
    for (; d_examined + stride <= until; d_examined += stride)
        examine_stride(kind != step_kind::taken);
    const auto has_come = [&](double time, int symbols) {
        return kind == step_kind::last || time + samples_per_symbol * symbols + margin <=
                                              static_cast<double>(d_examined);
    };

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
    d_history.discard_timing_before(oldest_needed());
}

std::optional<waveform_finder::awaited_burst> burst_finder::awaited() const
{
    const auto reading = d_arrivals.empty() ? std::nullopt : d_arrivals.front().reading;
    if (!reading || reading->header.is_postamble)
        return std::nullopt;
    const std::int64_t payload_end = std::llround(reading->time) + std::int64_t{
        samples_per_symbol
    } * (reading->header.preamble_symbols() + reading->header.payload_symbols);
    return awaited_burst{ payload_end, payload_end +
                                           std::int64_t{ samples_per_symbol } *
                                               burst_header::fixed_symbols() +
                                           margin };
}

// The clock's drift moves the postamble by many samples, so it has to be searched for.
bool burst_finder::postamble_agrees() const
{
    const header_reading& first = d_arrivals.front().reading.value();
    burst_header expected = first.header;
    expected.is_postamble = true;
    const std::int64_t due = awaited().value().payload_end;
    const auto matches = [&](const preamble_candidate& sync) {
        const auto second = read_header(d_history, sync);
        return second && second->header.write() == expected.write();
    };
    const auto candidates = preamble_detector::search_once(d_history.store, due - margin,
                                                           first.carrier.inverted);
    return std::any_of(candidates.begin(), candidates.end(), matches);
}

std::int64_t burst_finder::oldest_needed() const
{
    constexpr std::int64_t longest =
        samples_per_symbol * burst_header::most_symbols + 8 * margin;
    return (d_arrivals.empty() ? d_examined : std::llround(d_arrivals.front().time)) -
           longest;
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
