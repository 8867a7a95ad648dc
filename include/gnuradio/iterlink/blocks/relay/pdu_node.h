// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * A node of a two-way relay that swaps PDUs with the other node, through a relay_station.
 * It is wired as a node_station is, but has the ports `pdus` for its data. It sends in
 * every uplink slot, if only filling, since the relay needs both nodes at once.
 *
 * A PDU's metadata has `sequence`, `sender`, and the `snr_db` of the broadcast. After
 * each broadcast, `stats` gives `packets_seen`, `packets_kept`, `pdus`, `lost_pdus` and
 * `dropped_pdus`.
 */
class ITERLINK_API pdu_node : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pdu_node>;

    /*!
     * \param link What the nodes and the relay share. Its `bits` is at least 288.
     * \param second True at exactly one of the two nodes.
     * \param sample_rate As for node_station.
     * \param lead As for node_station.
     * \param queue_bytes A PDU is dropped while so many bytes wait: 1 to 2^30.
     */
    static sptr make(const two_way_link& link,
                     bool second,
                     double sample_rate,
                     double lead = 0.3,
                     int queue_bytes = limits::queue_bytes);
};

} // namespace gr::iterlink
