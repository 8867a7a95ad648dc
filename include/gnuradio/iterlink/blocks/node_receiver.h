// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * Takes the relay's broadcast, at gain 1, and the packets that this node sent. For each
 * frame it gives the other node's packet, or zeros if the frame is lost, which an
 * lt_decoder skips.
 *
 * After each frame, `stats` gives `packets_seen` and `packets_kept`, counted from the
 * start.
 */
class ITERLINK_API node_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<node_receiver>;

    static sptr make(const two_way_link& link, double snr_db);

    //! One sender's energy over N0.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
