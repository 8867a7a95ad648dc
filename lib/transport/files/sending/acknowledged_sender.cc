// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/sending/acknowledged_sender.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace gr::iterlink {

acknowledged_sender::acknowledged_sender(const sender_config& config)
    : d_config(config),
      d_block_capacity(block_capacity(config)),
      d_cutter(config.payload_bytes)
{
}

std::size_t acknowledged_sender::take(std::span<const std::uint8_t> bytes, double /*now*/)
{
    std::size_t taken = 0;
    while (taken < bytes.size() && !d_sealed) {
        // A full block waits for one more byte, which shows that it is not the last.
        if (d_gathered.size() == d_block_capacity) {
            if (!may_open_block())
                break;
            open_next_block(false);
        }
        const auto part = bytes.subspan(
            taken, std::min(bytes.size() - taken, d_block_capacity - d_gathered.size()));
        d_gathered.insert(d_gathered.end(), part.begin(), part.end());
        taken += part.size();
    }
    return taken;
}

void acknowledged_sender::end_file()
{
    if (may_open_block())
        open_next_block(true);
}

void acknowledged_sender::open_next_block(bool last)
{
    const std::uint32_t number = d_cutter.blocks();
    const std::vector<std::uint8_t> bytes = d_cutter.cut(d_gathered, last);
    d_gathered.clear();
    d_sealed = last;

    const int packets = static_cast<int>(bytes.size()) / d_config.payload_bytes;
    const packet_header header{ d_cutter.transfer(), number, packets };
    d_open.push_back(
        { .header = header,
          .encoder = fountain_encoder(header.code(d_config.payload_bytes), bytes),
          .first_round = with_redundancy(d_config, packets, d_config.redundancy),
          .limit = std::max(with_redundancy(d_config, packets, d_config.max_redundancy),
                            d_config.patience) });
}

void acknowledged_sender::acknowledge(const acknowledgement& ack)
{
    if (d_cutter.blocks() == 0 || ack.transfer != d_cutter.transfer())
        return;
    d_sent_without_ack = 0;
    for (open_block& block : d_open)
        block.complete =
            block.complete || (ack.complete && block.header.block == ack.block);
    close_blocks();
}

// A first round always runs to its end, so that timing does not change what is sent.
void acknowledged_sender::close_blocks()
{
    std::erase_if(d_open, [](const open_block& block) {
        return block.complete && block.sent >= block.first_round;
    });
}

bool acknowledged_sender::has_packet() const
{
    return !finished() && (in_first_round() || d_sealed || window_full());
}

void acknowledged_sender::write_packet(std::span<std::uint8_t> packet)
{
    open_block& block =
        in_first_round() ? d_open.back() : d_open[d_packets_sent % d_open.size()];
    if (!block.complete) {
        check_bounds(block);
        ++d_sent_without_ack;
    }
    block.header.index = block.sent++ & packet_header::index_mask;
    block.header.write(packet);
    block.encoder.encode(block.header.index, packet.subspan(packet_header::bytes));
    ++d_packets_sent;
    close_blocks();
}

void acknowledged_sender::check_bounds(const open_block& block) const
{
    if (d_sent_without_ack >= d_config.patience)
        throw std::runtime_error(fmt::format(
            "the receiver took none of {} packets in a row", d_sent_without_ack));
    if (block.sent >= block.limit)
        throw std::runtime_error(
            fmt::format("source block {} was not whole after {} packets",
                        block.header.block, block.sent));
}

} // namespace gr::iterlink
