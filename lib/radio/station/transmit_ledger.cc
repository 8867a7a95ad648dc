// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/station/transmit_ledger.h"

#include <boost/range/adaptor/reversed.hpp>

namespace gr::iterlink {

void transmit_ledger::schedule(device_seconds start, device_seconds end)
{
    // Events come within a second, so only the latest bursts can be meant.
    constexpr std::size_t most_bursts = 4096;
    d_bursts.push_back({ start, end });
    if (d_bursts.size() > most_bursts)
        d_bursts.pop_front();
}

void transmit_ledger::note(const sink_event& event)
{
    if (!event.time || !d_timed) {
        // Without times, each event on one channel must stand for a burst.
        d_late += event.late && event.channel == 0 ? 1 : 0;
        d_underflows += event.underflow && event.channel == 0 ? 1 : 0;
        return;
    }
    const device_seconds since = std::exchange(d_last_event[event.channel], *event.time);
    if (event.late)
        mark_late(since, event);
    if (event.underflow) {
        const auto begun =
            std::find_if(d_bursts.rbegin(), d_bursts.rend(),
                         [&](const entry& burst) { return burst.start <= *event.time; });
        if (begun != d_bursts.rend() && !std::exchange(begun->underflow, true))
            ++d_underflows;
    }
}

void transmit_ledger::mark_late(device_seconds since, const sink_event& event)
{
    const device_seconds until = *event.time;
    // An acknowledgement's time is a moment before the end of its burst.
    constexpr device_seconds slack = 1e-3;
    for (auto& burst : boost::adaptors::reverse(d_bursts)) {
        if (burst.end - slack * (burst.end - burst.start) <= since)
            break;
        if (burst.start > until)
            continue;
        d_late += std::exchange(burst.late, true) ? 0 : 1;
        if (event.channel == 0)
            d_lost_time += std::min(until, burst.end) - std::max(since, burst.start);
    }
}

} // namespace gr::iterlink
