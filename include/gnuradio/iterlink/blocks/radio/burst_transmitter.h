// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Converts LT packets to bursts of two samples per symbol, with an output for each
 * antenna. Output 0 has the tag `burst_len` at the start of each burst.
 *
 * With a `sample_rate` it also has the tag `tx_time`. The first burst is due `lead`
 * seconds after the computer's time, to which the USRP must be set. If a burst
 * is made too late, the schedule starts again from it. Connect the sink's `async_msgs` to
 * this block's, so that it learns of late packets and of the device's time.
 *
 * `stats` gives `bursts_sent` and the `end_time` of the last burst. `late_bursts` counts
 * those that lost packets by being late, and `underflows` those that ran out of samples.
 */
class ITERLINK_API burst_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_transmitter>;

    /*!
     * \param link The link's code, modulation and burst format.
     * \param sample_rate In samples per second, up to 1e9, or 0 for untimed bursts.
     * \param lead In seconds, 0 to 60.
     */
    static sptr make(const air_link& link, double sample_rate = 0, double lead = 0.3);
};

} // namespace gr::iterlink
