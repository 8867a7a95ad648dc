// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/transport/sender_config.h>

namespace gr::iterlink {

/*!
 * Sends a file as LT packets to receivers that have no return channel. It goes through
 * the file in rounds, and each round has new packets.
 *
 * When the block ends, `stats` gives `packets_sent`, and `failure`: why it stopped early,
 * or an empty symbol.
 */
class ITERLINK_API lt_file_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<lt_file_source>;

    /*!
     * \param path A regular file, since it is read more than once.
     * \param sender The sizes of packets and blocks. It must not ask for
     *     acknowledgements.
     * \param rounds How many times to go through the file, or 0 to repeat it for ever.
     */
    static sptr
    make(const std::string& path, const sender_config& sender, int rounds = 2);
};

} // namespace gr::iterlink
