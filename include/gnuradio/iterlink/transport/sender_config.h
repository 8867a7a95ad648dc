// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

namespace gr::iterlink {

//! The bytes of header in front of each packet's payload.
inline constexpr int packet_header_bytes = 14;

//! How a file is cut into LT packets, and how long they are sent for.
struct sender_config {
    //! The bytes behind each packet's header, from 1 to 131,058.
    int payload_bytes = 0;
    //! The most source packets in one block, from 1 to limits::block_packets. A block has
    //! from 46 bytes to limits::block_bytes.
    int block_packets = 0;
    //! The extra packets that are sent at once, as a share of a block, from 0 to 100.
    double redundancy = 0.0;

    //! With acknowledgements, a block is sent until the receiver has it, or until one of
    //! the next two limits is met.
    bool acknowledged = false;
    //! The extra packets in all, as a share of a block, from `redundancy` to 1e9.
    double max_redundancy = 0.0;
    //! The packets in a row without an acknowledgement, at least 1. A block may always
    //! have this many.
    std::int64_t patience = 0;

    //! Whatever its size, a block decodes from 20 spare packets about 99 times in 100.
    int fewest_spare_packets = 20;
};

} // namespace gr::iterlink
