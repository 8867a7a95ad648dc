// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Turns LT packets into bursts of two samples a symbol, with a port for each antenna.
 * Port 0 has the tag `burst_len` at the start of each.
 *
 * With a `sample_rate` it also has `tx_time`. The first burst is due `lead` seconds after
 * the computer's time, to which the USRP must be set. Connect the sink's `async_msgs` to
 * this block's, so that it starts afresh after a late burst.
 *
 * `stats` gives `bursts_sent`, `late_bursts` and `underflows`, and `end_time` of the
 * last.
 */
class ITERLINK_API burst_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_transmitter>;

    static sptr make(const air_link& link, double sample_rate = 0, double lead = 0.3);
};

} // namespace gr::iterlink
