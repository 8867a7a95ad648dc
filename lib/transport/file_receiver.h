// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/block_solver.h"
#include "transport/file_sender.h"

#include <list>

namespace gr::iterlink {

struct receiver_progress {
    std::int64_t bytes = 0;            //!< of the file, verified and in order
    std::int64_t blocks = 0;           //!< that hold those bytes
    std::int64_t source_packets = 0;   //!< of those blocks
    std::int64_t packets_used = 0;     //!< all that came in, until the file was complete
    std::int64_t packets_rejected = 0; //!< for their headers
    std::int64_t hash_failures = 0;    //!< times that a block was solved wrongly
    double block_progress = 0;         //!< the share of the next block's packets in hand
    bool complete = false;
};

/*!
 * Puts a file together from LT packets, and gives only bytes that its hashes have
 * verified. It follows the first transfer whose first block is complete.
 */
class file_receiver
{
public:
    //! Blocks that are unfinished or waiting their turn. The transfer heard longest ago
    //! loses its latest one.
    static constexpr std::size_t most_blocks = 8;

    file_receiver(int payload_bytes, fountain_method method);

    int packet_bytes() const { return packet_header::bytes + d_payload_bytes; }

    //! Appends any bytes that the packet completes to `file`. Returns the
    //! acknowledgement to send, if there is one.
    std::optional<acknowledgement> add(std::span<const std::uint8_t> packet,
                                       std::vector<std::uint8_t>& file);

    const receiver_progress& progress() const { return d_progress; }

private:
    struct held_block {
        packet_header header;
        std::optional<block_solver> solver{};
        std::optional<source_block> solved{};
    };

    held_block& hold(const packet_header& header);
    bool
    decode(held_block& block, std::uint32_t index, std::span<const std::uint8_t> payload);
    void deliver(std::vector<std::uint8_t>& file);

    int d_payload_bytes;
    fountain_method d_method;
    std::list<held_block> d_held; //!< the one heard last comes first
    std::optional<std::uint16_t> d_transfer;
    running_hash d_hash;
    receiver_progress d_progress;
};

} // namespace gr::iterlink
