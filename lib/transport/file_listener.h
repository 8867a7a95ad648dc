// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/file_receiver.h"

namespace gr::iterlink {

//! A file_receiver for a listener that is not told the size of the packets in advance.
class file_listener
{
public:
    /*!
     * Takes packets that lie back to back, each a header and `payload_bytes`. Returns the
     * verified bytes of the file that they complete.
     */
    std::vector<std::uint8_t>
    add(std::span<const std::uint8_t> packets, int payload_bytes, fountain_method method);

    receiver_progress progress() const
    {
        return d_receivers.empty() ? receiver_progress() : d_receivers.front().progress();
    }

private:
    //! Until one size completes a source block. The one heard longest ago is dropped.
    static constexpr std::size_t most_packet_sizes = 2;

    std::list<file_receiver> d_receivers; //!< the one heard last comes first
};

} // namespace gr::iterlink
