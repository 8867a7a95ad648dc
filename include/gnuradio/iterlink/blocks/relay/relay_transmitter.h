// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * Takes a relay_decoder's LLRs, and encodes the XOR again for the broadcast. If its CRC
 * fails, the relay is silent for that frame.
 *
 * After each frame, `stats` gives `exchanges` and `forwarded`, counted from the start.
 */
class ITERLINK_API relay_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<relay_transmitter>;

    //! \param link The code and modulation that the nodes and the relay share.
    static sptr make(const two_way_link& link);
};

} // namespace gr::iterlink
