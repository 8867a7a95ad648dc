// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/burst_scanner.h"

#include "radio/waveforms.h"

namespace gr::iterlink {

burst_scanner::burst_scanner(int rx_antennas)
    : d_detector(make_burst_detector(rx_antennas)),
      d_tail(rx_antennas)
{
}

std::vector<received_burst> burst_scanner::add(antenna_inputs samples)
{
    constexpr std::size_t longest_burst = (1 << 20) + (1 << 14);
    d_samples += std::ssize(samples[0]);
    if (d_keeps_tail) {
        for (std::size_t antenna = 0; antenna < d_tail.size(); ++antenna)
            d_tail[antenna].insert(d_tail[antenna].end(), samples[antenna].begin(),
                                   samples[antenna].end());
        d_is_peeked = false;
    }
    if (d_tail[0].size() > longest_burst + longest_burst / 2)
        discard_tail_before(static_cast<double>(d_samples) - longest_burst);
    return counted(d_detector->add(samples));
}

std::vector<received_burst> burst_scanner::finish()
{
    stop_peeking();
    return counted(d_detector->finish());
}

std::vector<received_burst> burst_scanner::peek()
{
    // A filter or a delay in the channel may hold a burst's last samples back.
    constexpr double may_be_missing = 64;
    d_is_peeked = true;
    const auto detector = make_burst_detector(static_cast<int>(d_tail.size()));
    std::vector<received_burst> found = detector->add(spans_of<const sample>(d_tail));
    for (received_burst& burst : detector->finish())
        found.push_back(std::move(burst));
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

void burst_scanner::stop_peeking()
{
    d_keeps_tail = false;
    d_is_peeked = true;
    d_tail.assign(d_tail.size(), {});
}

std::vector<received_burst> burst_scanner::counted(std::vector<received_burst> bursts)
{
    // The next burst may follow without any silence.
    constexpr double overlap = 512;
    for (received_burst& burst : bursts) {
        if (burst.start + burst.length / 2 < d_peeked_until)
            burst.second_reading = true;
        else
            d_counter.add(burst);
        discard_tail_before(burst.start + burst.length - overlap);
    }
    return bursts;
}

void burst_scanner::discard_tail_before(double time)
{
    const auto kept = static_cast<double>(d_tail[0].size());
    const auto count = static_cast<std::ptrdiff_t>(
        std::clamp(time - (static_cast<double>(d_samples) - kept), 0.0, kept));
    for (std::vector<sample>& antenna : d_tail)
        antenna.erase(antenna.begin(), antenna.begin() + count);
}

} // namespace gr::iterlink
