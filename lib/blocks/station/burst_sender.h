// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/station/burst_outlet.h"
#include "radio/station/burst_schedule.h"
#include "radio/station/clock_offset.h"
#include "radio/station/transmit_ledger.h"

#include <functional>

namespace gr::iterlink {

/*!
 * The outputs of a block that only transmits. It gives bursts their times on the device's
 * clock, which it follows by the computer's, and gives its owner the ports `async_msgs`
 * and `stats`.
 */
class burst_sender : public burst_outlet
{
public:
    /*!
     * With a `sample_rate` of 0, bursts have no times until one asks for a time. It calls
     * `on_change` whenever fields() has changed.
     */
    burst_sender(gr::block& owner,
                 double sample_rate,
                 double lead,
                 std::function<void()> on_change);

    void start();

    // Only if it is empty.
    void send(antenna_symbols samples, std::optional<device_seconds> wanted);
    void send_back_to_back(antenna_symbols samples);
    void send_without_tags(antenna_symbols samples);

    std::int64_t bursts_sent() const { return d_sent; }
    //! For `stats`. `end_time` is when the last timed burst ends.
    std::vector<message_field> fields() const;

private:
    device_seconds device_now() const { return computer_time() + d_offset.value(); }
    void send_at(antenna_symbols samples, device_seconds time);
    void note(const sink_event& event);

    gr::block& d_block;
    burst_schedule d_schedule;
    bool d_is_timed;
    transmit_ledger d_ledger;
    clock_offset d_offset;
    std::function<void()> d_on_change;
    std::int64_t d_sent = 0;
};

} // namespace gr::iterlink
