// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/transmit_ledger.h"

namespace gr::iterlink {

//! Gives bursts their times on a device's clock, which it follows by the computer's.
class burst_schedule
{
public:
    //! With a `sample_rate` of 0, bursts have no times until one asks for a time.
    burst_schedule(double sample_rate, double lead);

    //! The time of the next burst, or a negative one for none.
    device_seconds add(std::size_t samples, std::optional<device_seconds> wanted);
    //! The same for a sender that always has the next burst ready.
    device_seconds add_back_to_back(std::size_t samples);
    //! Takes a message of a USRP sink's `async_msgs`. Returns whether fields() changed.
    bool note(const sink_event& event);

    //! For `stats`. `end_time` is when the last timed burst ends.
    std::vector<message_field> fields(std::int64_t bursts_sent) const;

private:
    device_seconds device_now() const;
    device_seconds book(device_seconds start, std::size_t samples);
    double rate() const;

    double d_rate;
    double d_lead;
    bool d_is_timed;
    transmit_ledger d_ledger;
    device_seconds d_end = -1;
    //! How far the device's clock is ahead of the computer's, for want of evidence.
    device_seconds d_assumed_offset = 0;
    //! What each of the latest events shows that offset to be at least.
    std::deque<device_seconds> d_least_offsets;
};

} // namespace gr::iterlink
