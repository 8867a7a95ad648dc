// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/station/station.h"

#include "radio/waveforms.h"
#include "util/checks.h"

namespace gr::iterlink {

station::station(int rx_antennas, double sample_rate, double lead)
    : d_cleaner(rx_antennas),
      d_search(rx_antennas, all_waveforms()),
      d_clock(sample_rate),
      d_schedule(sample_rate, lead),
      d_tail(rx_antennas)
{
}

std::vector<received_burst> station::hear(antenna_inputs samples, bool ends)
{
    // A piece stays in the cache, and a long input does not make the search's store grow.
    constexpr std::size_t piece = 8192;
    require_size("antennas", samples.size(), d_tail.size());
    const std::size_t length = samples[0].size();
    for (const auto antenna : samples)
        require_size("each antenna", antenna.size(), length);
    std::vector<received_burst> found;
    for (std::size_t first = 0; first < length; first += piece) {
        clean(spans_of<const sample>(samples, first, std::min(piece, length - first)),
              d_cleaned, false);
        std::ranges::move(search(d_cleaned, false), std::back_inserter(found));
    }
    if (ends)
        std::ranges::move(finish(), std::back_inserter(found));
    return found;
}

std::vector<received_burst> station::finish()
{
    expect_pauses(false);
    clean({}, d_cleaned, true);
    return search(d_cleaned, true);
}

void station::clean(antenna_inputs samples, antenna_symbols& cleaned, bool ends)
{
    constexpr std::size_t longest_burst = (1 << 20) + (1 << 14);
    if (!samples.empty()) {
        d_samples += std::ssize(samples[0]);
        d_cleaner.add(samples, cleaned);
    }
    if (ends)
        d_cleaner.finish(cleaned);
    if (!d_keeps_tail)
        return;
    for (std::size_t antenna = 0; antenna < samples.size(); ++antenna)
        d_tail[antenna].insert(d_tail[antenna].end(), samples[antenna].begin(),
                               samples[antenna].end());
    d_is_peeked = false;
    if (d_tail[0].size() > longest_burst + longest_burst / 2)
        discard_tail_before(static_cast<double>(d_samples) - longest_burst);
}

std::vector<received_burst> station::search(antenna_symbols& cleaned, bool ends)
{
    std::vector<received_burst> found = d_search.add(spans_of<const sample>(cleaned));
    for (auto& antenna : cleaned)
        antenna.clear();
    if (ends)
        std::ranges::move(d_search.finish(), std::back_inserter(found));
    return counted(std::move(found));
}

air_report station::report() const
{
    return { d_counter.received(), d_counter.lost(), d_search.skipped(), d_last.quality,
             d_last.is_ofdm };
}

std::vector<received_burst> station::peek()
{
    // A filter or a delay in the channel may hold a burst's last samples back.
    constexpr double may_be_missing = 64;
    d_is_peeked = true;
    std::vector<received_burst> found = station(static_cast<int>(d_tail.size()))
                                            .hear(spans_of<const sample>(d_tail), true);
    const auto kept = static_cast<double>(d_tail[0].size());
    std::erase_if(found, [&](const received_burst& burst) {
        return burst.start + burst.length > kept + may_be_missing;
    });
    for (received_burst& burst : found)
        burst.start += static_cast<double>(d_samples) - kept;
    found = counted(std::move(found));
    if (!found.empty())
        d_peeked_until = found.back().start + found.back().length;
    return found;
}

void station::expect_pauses(bool expects)
{
    d_keeps_tail = expects;
    d_is_peeked = true;
    d_tail.assign(d_tail.size(), {});
}

std::vector<received_burst> station::counted(std::vector<received_burst> bursts)
{
    // The next burst may follow without any silence.
    constexpr double overlap = 512;
    for (received_burst& burst : bursts) {
        if (burst.start + burst.length / 2 < d_peeked_until)
            burst.second_reading = true;
        else
            d_counter.add(burst);
        d_last = { .quality = burst.quality, .is_ofdm = burst.ofdm.has_value() };
        if (d_keeps_tail)
            discard_tail_before(burst.start + burst.length - overlap);
    }
    return bursts;
}

void station::discard_tail_before(double time)
{
    const auto kept = static_cast<double>(d_tail[0].size());
    const auto count = static_cast<std::ptrdiff_t>(
        std::clamp(time - (static_cast<double>(d_samples) - kept), 0.0, kept));
    for (std::vector<sample>& antenna : d_tail)
        antenna.erase(antenna.begin(), antenna.begin() + count);
}

} // namespace gr::iterlink
