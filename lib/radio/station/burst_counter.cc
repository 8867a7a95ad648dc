// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/station/burst_counter.h"

#include <algorithm>
#include <cmath>

namespace gr::iterlink {

void burst_counter::add(received_burst& burst)
{
    const sighting now{ burst.label, burst.start, burst.length };
    const auto before =
        std::find_if(d_latest.begin(), d_latest.end(), [&](const sighting& each) {
            return each.label.same_link(now.label);
        });

    if (before == d_latest.end()) {
        d_lost += lost_at_start(
            now, d_latest.empty() ? 0 : d_latest.front().start + d_latest.front().length);
    } else {
        // A burst that is really sent again starts a whole length later.
        burst.second_reading = before->label.number == now.label.number &&
                               now.start < before->start + before->length / 2;
        d_lost += lost_between(*before, now);
        d_latest.erase(before);
    }
    d_received += burst.second_reading ? 0 : 1;
    d_latest.push_front(now);
    if (d_latest.size() > most_senders)
        d_latest.pop_back();
}

// A small gap counts even without the time for it, since an overflow removes time from
// the stream. A return to 0 or a large gap may instead be a sender that started again, so
// those count only if the time that has passed agrees.
int burst_counter::lost_between(const sighting& earlier, const sighting& later)
{
    constexpr int numbers = burst_label::burst_numbers;
    // The silence between bursts is not known here, and is a few per cent of a burst.
    constexpr double period_tolerance = 0.05;

    const int advance = (later.label.number - earlier.label.number + numbers) % numbers;
    const double periods = (later.start - earlier.start) / earlier.length;
    const bool plain = later.label.number != 0 && advance <= numbers / 2;
    if (advance == 0 || plain ||
        std::abs(periods - advance) < 0.5 + period_tolerance * advance)
        return std::max(0, advance - 1);
    return lost_at_start(later, earlier.start + earlier.length);
}

// A sender numbers its bursts from 0. Those that it sent before we listened are not lost.
int burst_counter::lost_at_start(const sighting& first, double listening_since)
{
    const double room = (first.start - listening_since) / first.length;
    return static_cast<int>(std::clamp<double>(room, 0, first.label.number));
}

} // namespace gr::iterlink
