// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/station/sample_clock.h"

namespace gr::iterlink {

//! A device needs so many samples between the end of one timed burst and the next.
inline constexpr int timed_burst_gap = 64;

/*!
 * When each burst goes on the air. It reads no clock: its caller says what the time is
 * `now`, in seconds from any origin.
 */
class burst_schedule
{
public:
    //! A burst is handed to the device `lead` seconds before its time.
    burst_schedule(double sample_rate, double lead);

    void set_lead(double lead) { d_lead = lead; }
    //! When the transmitter will have sent all that has been added, or -1 at first.
    device_seconds end() const { return d_end; }
    //! Whether that is at most `overlap` seconds past the lead.
    bool is_due(device_seconds now, double overlap = 0) const
    {
        return d_end <= now + d_lead + overlap;
    }

    //! Returns the burst's time: the one that is `wanted`, or else the earliest.
    device_seconds add(std::size_t samples,
                       device_seconds now,
                       std::optional<device_seconds> wanted = std::nullopt);
    //! The same for a sender that always has the next burst ready.
    device_seconds add_back_to_back(std::size_t samples, device_seconds now);

    //! For a radio that takes a continuous stream in place of timed bursts.
    void add_to_stream(std::size_t samples, device_seconds now)
    {
        book(std::max(d_end, now), samples);
    }
    //! The samples that such a stream lacks to reach the lead.
    std::size_t silence_due(device_seconds now) const;

    struct slot {
        std::int64_t number;
        device_seconds start;
    };
    /*!
     * For time that is cut into slots of so many samples from its origin. It gives each
     * slot once, when that comes within the lead. Stations that have listened `since` the
     * same time begin with the same slot.
     */
    std::optional<slot>
    due_slot(std::int64_t samples, device_seconds since, device_seconds now);

private:
    device_seconds book(device_seconds start, std::size_t samples);
    device_seconds next() const
    {
        return d_end + device_seconds{ timed_burst_gap } / d_rate;
    }

    double d_rate;
    double d_lead;
    device_seconds d_end = -1;
    std::optional<std::int64_t> d_next_slot;
};

} // namespace gr::iterlink
