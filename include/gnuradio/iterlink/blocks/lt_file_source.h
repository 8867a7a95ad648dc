// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/transport/sender_config.h>

namespace gr::iterlink {

/*!
 * Sends a file as LT packets to receivers that cannot answer. It goes through the file
 * `rounds` times, or with 0 for ever, and each round has new packets.
 *
 * When the block ends, `stats` gives `packets_sent`, and `failure`: why it stopped early,
 * or an empty symbol.
 */
class ITERLINK_API lt_file_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<lt_file_source>;

    static sptr
    make(const std::string& path, const sender_config& sender, int rounds = 2);
};

} // namespace gr::iterlink
