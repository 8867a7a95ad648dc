// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/stream/stream_packet.h"

#include <map>

namespace gr::iterlink {

struct stream_counts {
    std::int64_t blocks = 0;
    std::int64_t first_block = 0; //!< the number of the first that was verified
    //! Blocks that were skipped. Those from before the receiver joined do not count.
    std::int64_t lost_blocks = 0;
    bool ended = false; //!< whether the latest block was a stream's last
};

//! Recovers one sender's blocks from packets that come in their order, with any losses.
class stream_decoder
{
public:
    //! Gives the block that this packet completes, once its CRC has been verified.
    std::optional<stream_chunk> add(const stream_packet& packet);
    //! When no more will come, a block that is still open is lost.
    void finish();

    const stream_counts& counts() const { return d_counts; }

private:
    void open(const stream_packet& first);

    std::optional<stream_block_header> d_header; //!< of the latest block
    std::map<int, byte_string> d_packets;        //!< of that block, until it is closed
    bool d_is_open = false;
    bool d_joined_late = false; //!< whether that block had begun before we listened
    stream_counts d_counts;
};

} // namespace gr::iterlink
