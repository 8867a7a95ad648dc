// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/transport/sender_config.h>

#include <optional>

namespace gr::iterlink {

/*!
 * Sends a file as LT packets to receivers that have no return channel. Every packet is
 * new, and they are spread over all of the file's source blocks in a random order. So any
 * few more packets than the file has give it, whichever they are.
 *
 * When the block ends, `stats` gives `packets_sent`, and `failure`: why it stopped early,
 * or an empty symbol.
 */
class ITERLINK_API lt_file_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<lt_file_source>;

    /*!
     * \param path A regular file, which must not change while it is sent.
     * \param sender The sizes of packets and blocks. It must not ask for
     *     acknowledgements.
     * \param rounds How many times to send the file's packets and their redundancy, or 0
     *     to go on for ever.
     * \param name What receivers call the file, in up to 255 bytes. By default it is the
     *     last part of the path.
     * \param seed Picks the packets. With -1 they differ from run to run, so that a
     * second sending adds to what a receiver has kept of the first.
     */
    static sptr make(const std::string& path,
                     const sender_config& sender,
                     int rounds = 2,
                     const std::optional<std::string>& name = {},
                     std::int64_t seed = 0);

    //! The whole file is hashed before the first packet. This does a part of that ahead
    //! of the start, so that no radio waits for it, and returns whether all is done.
    virtual bool prepare() = 0;
};

} // namespace gr::iterlink
