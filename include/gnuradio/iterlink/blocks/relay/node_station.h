// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * A node of a two-way relay, between a USRP source and a sink whose length tag is
 * `burst_len`. It takes its antenna's samples and its own packets. It gives timed bursts,
 * and the other node's packets, with zeros for each that is lost. Its device must share
 * the clock and the time of the other node's device. It ends when its own packets end.
 *
 * After each broadcast, `stats` gives `packets_seen` and `packets_kept`.
 */
class ITERLINK_API node_station : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<node_station>;

    /*!
     * \param link The code and modulation that the nodes and the relay share.
     * \param second True at exactly one of the two nodes.
     * \param sample_rate In samples per second, 1 to 1e9.
     * \param lead How long before it is due a burst is given, in seconds: 0 to 2^24 /
     *     sample_rate.
     */
    static sptr
    make(const two_way_link& link, bool second, double sample_rate, double lead = 0.3);
};

} // namespace gr::iterlink
