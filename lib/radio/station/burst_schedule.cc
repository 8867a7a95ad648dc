// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/station/burst_schedule.h"

#include "util/checks.h"

#include <cmath>

namespace gr::iterlink {

// Without a rate, it allows for one as low as a USRP has.
burst_schedule::burst_schedule(double sample_rate, double lead)
    : d_rate(in_range("sample_rate", sample_rate, 0, 1e9) > 0 ? sample_rate : 200e3),
      d_lead(lead)
{
}

device_seconds burst_schedule::add(std::size_t samples,
                                   device_seconds now,
                                   std::optional<device_seconds> wanted)
{
    return book(wanted.value_or(std::max(next(), now + d_lead)), samples);
}

// After a short hiccup the device drops the late packets and so catches up by itself. The
// schedule moves only if this burst is late already.
device_seconds burst_schedule::add_back_to_back(std::size_t samples, device_seconds now)
{
    constexpr double lead_after_a_stall = 0.05;
    if (d_end < 0)
        return book(now + d_lead, samples);
    return book(next() < now ? now + std::min(d_lead, lead_after_a_stall) : next(),
                samples);
}

std::size_t burst_schedule::silence_due(device_seconds now) const
{
    return std::max(0LL, std::llround((now + d_lead - std::max(d_end, now)) * d_rate));
}

std::optional<burst_schedule::slot>
burst_schedule::due_slot(std::int64_t samples, device_seconds since, device_seconds now)
{
    const std::int64_t lead = std::llround(d_lead * d_rate);
    if (!d_next_slot)
        d_next_slot = (std::llround(since * d_rate) + lead) / samples + 1;
    const std::int64_t start = *d_next_slot * samples;
    if (start > std::llround(now * d_rate) + lead)
        return std::nullopt;
    return slot{ (*d_next_slot)++,
                 book(static_cast<device_seconds>(start) / d_rate, samples) };
}

device_seconds burst_schedule::book(device_seconds start, std::size_t samples)
{
    d_end = start + static_cast<device_seconds>(samples) / d_rate;
    return start;
}

} // namespace gr::iterlink
