// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/transport/sender_config.h>

namespace gr::iterlink {

/*!
 * Turns a stream of bytes into LT packets that describe themselves. They leave back to
 * back, each packet_header_bytes, then the payload. The end of the input is the end of
 * the file.
 *
 * The `ack` port takes an lt_decoder's acknowledgements. When the block ends, `stats`
 * gives `packets_sent`, and `failure`: why it gave up, or an empty symbol.
 *
 * At a node of a two-way relay the other file may be longer. With `two_way` the block
 * sends packets of zeros after its own file, until the `stats` of the node's lt_decoder
 * tell its `reply` port that the other is whole.
 */
class ITERLINK_API lt_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<lt_encoder>;

    static sptr make(const sender_config& sender, bool two_way = false);
};

} // namespace gr::iterlink
