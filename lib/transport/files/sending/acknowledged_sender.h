// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/files/sending/block_cutter.h"
#include "transport/files/sending/file_sender.h"

#include <deque>

namespace gr::iterlink {

/*!
 * Incremental redundancy with a sliding window. Each block gets a first round of packets
 * at once, and the sender moves on while the acknowledgement is on its way. Only when the
 * window is full, or the file has ended, does it go back to the blocks that are still
 * open.
 */
class acknowledged_sender final : public file_sender
{
public:
    explicit acknowledged_sender(const sender_config& config);

    std::size_t take(std::span<const std::uint8_t> bytes, double now) override;
    void end_file() override;
    void acknowledge(const acknowledgement& ack) override;

    bool has_packet() const override;
    void write_packet(std::span<std::uint8_t> packet) override;
    bool finished() const override { return d_sealed && d_open.empty(); }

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
        return !d_open.empty() &&
               d_cutter.blocks() - d_open.front().header.block >= block_window;
    }
    bool may_open_block() const
    {
        return !d_sealed && !in_first_round() && !window_full();
    }
    void open_next_block(bool last);
    void close_blocks();
    void check_bounds(const open_block& block) const;

    sender_config d_config;
    std::size_t d_block_capacity;
    block_cutter d_cutter;
    std::vector<std::uint8_t> d_gathered = name_prefix({});
    bool d_sealed = false; //!< the last block has been opened
    std::deque<open_block> d_open;
    std::int64_t d_packets_sent = 0;
    std::int64_t d_sent_without_ack = 0;
};

} // namespace gr::iterlink
