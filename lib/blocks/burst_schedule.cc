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
    // A tx_time that is a day from the computer's time shows that the device's clock was
    // set otherwise, for instance to 0. That tx_time is then taken as the device's now.
    constexpr device_seconds other_clock = 24 * 3600;
    if (wanted && std::abs(*wanted - device_now()) > other_clock) {
        d_assumed_offset = *wanted - computer_time();
        d_least_offsets.clear();
    }
    d_is_timed = d_is_timed || wanted;
    if (!d_is_timed)
        return -1;
    return book(
        wanted.value_or(std::max(d_end + device_seconds{ timed_burst_gap } / rate(),
                                 device_now() + d_lead)),
        samples);
}

// After a short hiccup the device drops the late packets and so catches up by itself. The
// schedule moves only if this burst is late already.
device_seconds burst_schedule::add_back_to_back(std::size_t samples)
{
    constexpr double lead_after_a_stall = 0.05;
    if (!d_is_timed)
        return -1;
    const device_seconds now = device_now();
    if (d_end < 0)
        return book(now + d_lead, samples);
    const device_seconds next = d_end + device_seconds{ timed_burst_gap } / rate();
    return book(next < now ? now + std::min(d_lead, lead_after_a_stall) : next, samples);
}

// Without a rate, it allows for one as low as a USRP has.
double burst_schedule::rate() const { return d_rate > 0 ? d_rate : 200e3; }

device_seconds burst_schedule::book(device_seconds start, std::size_t samples)
{
    d_end = start + static_cast<device_seconds>(samples) / rate();
    d_ledger.schedule(start, d_end);
    return start;
}

bool burst_schedule::note(const sink_event& event)
{
    const std::int64_t troubles = d_ledger.late_bursts() + d_ledger.underflows();
    d_ledger.note(event);
    if (event.time)
        d_least_offsets.push_back(*event.time - computer_time());
    if (d_least_offsets.size() > events_to_trust)
        d_least_offsets.pop_front();
    return d_ledger.late_bursts() + d_ledger.underflows() != troubles;
}

std::vector<message_field> burst_schedule::fields(std::int64_t bursts_sent) const
{
    return { { "bursts_sent", bursts_sent },
             { "late_bursts", d_ledger.late_bursts() },
             { "underflows", d_ledger.underflows() },
             { "end_time", static_cast<double>(d_end) } };
}

} // namespace gr::iterlink
