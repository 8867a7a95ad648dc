// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * Sends each packet as one frame of a two-way link. Of the two nodes, exactly one must be
 * the `second`. Zeros fill the last packet.
 */
class ITERLINK_API node_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<node_transmitter>;

    static sptr make(const two_way_link& link, bool second);
};

} // namespace gr::iterlink
