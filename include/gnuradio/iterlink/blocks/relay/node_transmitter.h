// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

//! Sends each packet as one frame of a two-way link. Zeros pad the last packet.
class ITERLINK_API node_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<node_transmitter>;

    //! \param link The code and modulation that the nodes and the relay share.
    //! \param second True at exactly one of the two nodes.
    static sptr make(const two_way_link& link, bool second);
};

} // namespace gr::iterlink
