// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/radio/sender_config.h>

namespace gr::iterlink {

/*!
 * Turns a stream of bytes into LT packets that describe themselves. They leave back to
 * back, each packet_header_bytes, then the payload. The end of the input is the end of
 * the file.
 *
 * The `ack` port takes an lt_decoder's acknowledgements. When the block ends, `stats`
 * gives `packets_sent`, and `failure`: why it gave up, or an empty symbol.
 */
class ITERLINK_API lt_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<lt_encoder>;

    static sptr make(const sender_config& config);
};

} // namespace gr::iterlink
