// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/station/sample_clock.h"

namespace gr::iterlink {

//! How far a device's clock is ahead of the computer's. A station that does not receive
//! can tell that only from the times of the device's events.
class clock_offset
{
public:
    device_seconds value() const
    {
        device_seconds offset =
            d_bounds.size() < events_to_trust ? d_assumed : d_bounds[0];
        for (const device_seconds bound : d_bounds)
            offset = std::max(offset, bound);
        return offset;
    }

    //! An event's time on the device, less the computer's time when it was told.
    void note_at_least(device_seconds offset)
    {
        d_bounds.push_back(offset);
        if (d_bounds.size() > events_to_trust)
            d_bounds.pop_front();
    }

    //! For want of evidence.
    void assume(device_seconds offset)
    {
        d_assumed = offset;
        d_bounds.clear();
    }

private:
    //! gr-uhd passes an event on up to 0.1 s late. Among so many, one is nearly on time.
    static constexpr std::size_t events_to_trust = 64;

    device_seconds d_assumed = 0;
    std::deque<device_seconds> d_bounds;
};

} // namespace gr::iterlink
