// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/packet_header.h"
#include "transport/source_block.h"

#include <gnuradio/iterlink/transport/sender_config.h>

#include <deque>
#include <string>

namespace gr::iterlink {

//! A receiver has taken a new packet of this block, or has completed the block.
struct acknowledgement {
    std::uint16_t transfer = 0;
    std::uint32_t block = 0;
    bool complete = false;

    bool operator==(const acknowledgement&) const = default;
};

/*!
 * Cuts a stream of bytes into source blocks, and gives the LT packets to send.
 *
 * This is incremental redundancy with a sliding window. Each block gets a first round of
 * packets at once, and the sender moves on while the acknowledgement is on its way. Only
 * when the window is full, or the file has ended, does it go back to the blocks that are
 * still open.
 */
class file_sender
{
public:
    //! Blocks from the oldest open one to the newest.
    static constexpr std::uint32_t window = 4;

    //! The file's bytes in a full block. Throws if the configuration cannot work.
    static std::size_t block_capacity(const sender_config& config);

    //! Each `round` of one file has other packets.
    explicit file_sender(const sender_config& config, std::int64_t round = 0);

    int packet_bytes() const { return packet_header::bytes + d_config.payload_bytes; }

    //! Takes the next bytes of the file, and returns how many of them it had room for.
    std::size_t take(std::span<const std::uint8_t> bytes);
    //! Call it after every packet once the file has ended: the last block waits its turn.
    void end_file();
    void acknowledge(const acknowledgement& ack);

    //! False while it needs more of the file, and once it has finished.
    bool has_packet() const;
    void write_packet(std::span<std::uint8_t> packet);

    bool finished() const { return !d_failure.empty() || (d_sealed && d_open.empty()); }
    //! Why it gave up, or empty.
    const std::string& failure() const { return d_failure; }
    std::int64_t packets_sent() const { return d_packets_sent; }

private:
    struct open_block {
        packet_header header;
        fountain_encoder encoder;
        std::int64_t first_round;
        std::int64_t limit;
        std::int64_t sent = 0;
        bool complete = false;
    };

    bool in_first_round() const
    {
        return !d_open.empty() && d_open.back().sent < d_open.back().first_round;
    }
    bool window_full() const
    {
        return !d_open.empty() && d_next_block - d_open.front().header.block >= window;
    }
    bool may_open_block() const
    {
        return !d_sealed && !in_first_round() && !window_full();
    }
    void open_next_block(bool last);
    void close_blocks();
    void check_bounds(const open_block& block);

    sender_config d_config;
    std::int64_t d_round;
    std::size_t d_block_capacity;
    source_block d_gathering;
    running_hash d_hash;
    std::uint16_t d_transfer = 0;
    std::uint32_t d_next_block = 0;
    bool d_sealed = false; //!< the last block has been opened
    std::deque<open_block> d_open;
    std::int64_t d_packets_sent = 0;
    std::int64_t d_sent_without_ack = 0;
    std::string d_failure;
};

} // namespace gr::iterlink
