// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/transport/sender_config.h>

namespace gr::iterlink {

/*!
 * Encodes a stream of bytes as self-describing LT packets. They leave back to back, each
 * a header of packet_header_bytes followed by the payload. The end of the input is the
 * end of the file.
 *
 * Without acknowledgements it first gathers its input, in a temporary file, and then
 * spreads its packets over all of that. It gathers for at most 5 s or 128 MiB at a time.
 *
 * The `ack` port takes an lt_decoder's acknowledgements. When the block ends, `stats`
 * gives `packets_sent`, and `failure`: why it gave up, or an empty symbol.
 */
class ITERLINK_API lt_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<lt_encoder>;

    /*!
     * \param sender The sizes of packets and blocks, and how many packets to send.
     * \param two_way For a node of a two-way relay, where the other node's file may be
     *     longer. The block then sends packets of zeros after its own file, until the
     *     `stats` of the node's lt_decoder tell its `reply` port that the other file is
     *     complete.
     */
    static sptr make(const sender_config& sender, bool two_way = false);
};

} // namespace gr::iterlink
