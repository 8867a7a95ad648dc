// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/transport/packet_format.h>

namespace gr::iterlink {

/*!
 * Packs packets into frames of bits, one bit per byte, with a CRC after each packet if
 * the format has one. Packets come as bytes, back to back. All-zero packets pad the last
 * frame.
 */
class ITERLINK_API packet_framer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_framer>;

    //! \param format The size and number of the packets in a frame, and their check.
    static sptr make(const packet_format& format);
};

} // namespace gr::iterlink
