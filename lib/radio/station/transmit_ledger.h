// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/station/sample_clock.h"

#include <deque>
#include <functional>
#include <map>
#include <optional>

namespace gr::iterlink {

//! What a USRP says of its transmitter.
struct sink_event {
    bool underflow = false;
    bool late = false; //!< one packet of one channel was late, and has been dropped
    std::uint64_t channel = 0;
    std::optional<device_seconds> time{};
};

/*!
 * Turns a USRP's events into counts of bursts.
 *
 * The device reports each late packet of each channel, with the time at which it noticed.
 * It has then sent nothing since its previous event, such as a burst's acknowledgement,
 * so the late bursts are those that were due in between.
 */
class transmit_ledger
{
public:
    //! `timed` is whether the bursts have times, which schedule() is then told.
    explicit transmit_ledger(bool timed) : d_timed(timed) {}

    void schedule(device_seconds start, device_seconds end);
    void note(const sink_event& event);

    //! Bursts that lost some or all of their packets.
    std::int64_t late_bursts() const { return d_late; }
    //! Bursts in which the device ran out of samples.
    std::int64_t underflows() const { return d_underflows; }
    //! The time on the air that late packets have cost.
    double lost_seconds() const { return static_cast<double>(d_lost_time); }

private:
    struct entry {
        device_seconds start;
        device_seconds end;
        bool late = false;
        bool underflow = false;
    };

    void mark_late(device_seconds since, const sink_event& event);

    bool d_timed;
    std::deque<entry> d_bursts;
    std::map<std::uint64_t, device_seconds> d_last_event; //!< for each channel
    std::int64_t d_late = 0;
    std::int64_t d_underflows = 0;
    device_seconds d_lost_time = 0;
};

} // namespace gr::iterlink
