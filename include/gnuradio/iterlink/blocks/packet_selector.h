// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/transport/packet_format.h>

namespace gr::iterlink {

/*!
 * Takes frames of a posteriori LLRs, and gives the packets that pass the format's test
 * for errors, in the order sent. Packets leave as bytes, back to back.
 *
 * After each frame, `stats` gives `packets_seen` and `packets_kept`, counted from the
 * start.
 */
class ITERLINK_API packet_selector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_selector>;

    //! \param format The size and number of the packets in a frame, and their check.
    static sptr make(const packet_format& format);
};

} // namespace gr::iterlink
