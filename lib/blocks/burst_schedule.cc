// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/burst_schedule.h"

#include "util/checks.h"

namespace gr::iterlink {
namespace {

// gr-uhd passes an event on up to 0.1 s late. Among so many, one is nearly on time.
constexpr std::size_t events_to_trust = 64;

} // namespace

burst_schedule::burst_schedule(double sample_rate, double lead)
    : d_rate(in_range("sample_rate", sample_rate, 0, 1e9)),
      d_lead(in_range("lead", lead, 0, 60)),
      d_is_timed(sample_rate > 0),
      d_ledger(sample_rate > 0)
{
}

device_seconds burst_schedule::device_now() const
{
    device_seconds offset =
        d_least_offsets.size() < events_to_trust ? d_assumed_offset : d_least_offsets[0];
    for (const device_seconds least : d_least_offsets)
        offset = std::max(offset, least);
    return computer_time() + offset;
}

// After one time, gr-uhd's sink takes every burst for timed. So all later ones need one.
device_seconds burst_schedule::add(std::size_t samples,
                                   std::optional<device_seconds> wanted)
{
    // A time so far from the computer's is on a clock of its own, and is not yet past.
    constexpr device_seconds other_clock = 24 * 3600;
    if (wanted && std::abs(*wanted - device_now()) > other_clock) {
        d_assumed_offset = *wanted - computer_time();
        d_least_offsets.clear();
    }
    d_is_timed = d_is_timed || wanted;
    if (!d_is_timed)
        return -1;
    // Without a rate, it allows for one as low as a USRP has.
    const device_seconds rate = d_rate > 0 ? d_rate : 200e3;
    const device_seconds start =
        wanted.value_or(std::max(d_end + timed_burst_gap / rate, device_now() + d_lead));
    d_end = start + static_cast<device_seconds>(samples) / rate;
    d_ledger.schedule(start, d_end);
    return start;
}

void burst_schedule::note(const sink_event& event)
{
    d_ledger.note(event);
    if (event.time)
        d_least_offsets.push_back(*event.time - computer_time());
    if (d_least_offsets.size() > events_to_trust)
        d_least_offsets.pop_front();
}

} // namespace gr::iterlink
