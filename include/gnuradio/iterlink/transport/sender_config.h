// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

namespace gr::iterlink {

//! The bytes of header in front of each packet's payload.
inline constexpr int packet_header_bytes = 14;

//! How a file is cut into LT packets, and how long they are sent for.
struct sender_config {
    int payload_bytes = 0;
    int block_packets = 0;   //!< the most source packets in one block
    double redundancy = 0.0; //!< extra packets sent at once, as a share of a block

    //! With acknowledgements, a block is sent until the receiver has it or a bound is
    //! met.
    bool acknowledged = false;
    double max_redundancy = 0.0; //!< extra packets in all, as a share of a block
    //! Packets in a row without news of progress. Every block may also have this many.
    std::int64_t patience = 0;
    //! Whatever its size, a block decodes from 20 spare packets about 99 times in 100.
    int fewest_spare_packets = 20;
};

} // namespace gr::iterlink
