// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/air_link.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * Sends numbered bursts of pseudo-random data, which a test_receiver can make again from
 * their headers. It has an output for each antenna, with the tags of a USRP sink whose
 * length tag is `burst_len`.
 *
 * Its port `async_msgs` takes that sink's events. `stats` gives `bursts_sent`,
 * `late_bursts`, `underflows` and `end_time`.
 */
class ITERLINK_API test_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<test_transmitter>;

    /*!
     * \param link any link, on either waveform
     * \param bursts how many to send, up to 2^32 - 1, or 0 for no end
     * \param sample_rate in samples per second, up to 1e9; with 0 the bursts have no
     *     times
     * \param lead the seconds from the start to the first timed burst, from 0 to 60
     * \param sender from 0 to 65,535, or -1 for a random one. It picks the data, and a
     *     receiver takes a burst with the same sender and number for a repeat.
     */
    static sptr make(const air_link& link,
                     std::int64_t bursts = 0,
                     double sample_rate = 0,
                     double lead = 0.3,
                     int sender = -1);

    //! The same for a relay's uplink. Its two outputs are the two nodes.
    static sptr make(const two_way_link& link,
                     std::int64_t bursts = 0,
                     double sample_rate = 0,
                     double lead = 0.3,
                     int sender = -1);
};

} // namespace gr::iterlink
