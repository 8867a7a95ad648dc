// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * The receiver at a node of a two-way relay. It takes the relay's broadcast, with a
 * channel coefficient of 1, and the packets that this node sent. For each frame it gives
 * the other node's packet. A lost frame gives zeros, which an lt_decoder skips.
 *
 * After each frame, `stats` gives `packets_seen` and `packets_kept`, counted from the
 * start.
 */
class ITERLINK_API node_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<node_receiver>;

    //! \param link The code and modulation that the nodes and the relay share.
    //! \param snr_db As for set_snr_db().
    static sptr make(const two_way_link& link, double snr_db);

    //! Sets the SNR in dB, at least -200: one sender's symbol energy over N0.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
