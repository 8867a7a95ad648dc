// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/file_sender.h"

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>

namespace gr::iterlink {
namespace {

static_assert(packet_header::bytes == packet_header_bytes);

std::int64_t with_redundancy(const sender_config& config, int packets, double redundancy)
{
    return packets + std::max<std::int64_t>(
                         config.fewest_spare_packets,
                         static_cast<std::int64_t>(std::ceil(packets * redundancy)));
}

} // namespace

std::size_t file_sender::block_capacity(const sender_config& config)
{
    const std::int64_t payload = in_range("payload_bytes", config.payload_bytes, 1,
                                          limits::packet_bits / 8 - packet_header::bytes);
    const std::int64_t packets =
        in_range("block_packets", config.block_packets, 1, limits::block_packets);
    in_range("redundancy", config.redundancy, 0, 100);
    if (config.acknowledged) {
        in_range("max_redundancy", config.max_redundancy, config.redundancy, 1e9);
        in_range("patience", config.patience, 1, std::int64_t{ 1 } << 60);
    }
    return in_range("the bytes in a source block", packets * payload,
                    source_block::overhead + 1, limits::block_bytes) -
           source_block::overhead;
}

file_sender::file_sender(const sender_config& config, std::int64_t round)
    : d_config(config),
      d_round(round),
      d_block_capacity(block_capacity(config))
{
}

std::size_t file_sender::take(std::span<const std::uint8_t> bytes)
{
    std::size_t taken = 0;
    while (taken < bytes.size() && !finished()) {
        // A full block waits for one more byte, which shows that it is not the last.
        if (d_gathering.data.size() == d_block_capacity) {
            if (!may_open_block())
                break;
            open_next_block(false);
        }
        const auto part =
            bytes.subspan(taken, std::min(bytes.size() - taken,
                                          d_block_capacity - d_gathering.data.size()));
        d_gathering.data.insert(d_gathering.data.end(), part.begin(), part.end());
        taken += part.size();
    }
    return taken;
}

void file_sender::end_file()
{
    if (may_open_block())
        open_next_block(true);
}

void file_sender::open_next_block(bool last)
{
    const std::uint64_t end = d_gathering.offset + d_gathering.data.size();
    if (end > limits::file_bytes || d_next_block == UINT32_MAX) {
        d_failure = "the file is past the limit of 1 TiB or 2^32 source blocks";
        return;
    }
    d_hash.add(d_gathering.data);
    d_gathering.file_hash = d_hash.value();
    d_gathering.last = last;
    d_sealed = last;
    const std::vector<std::uint8_t> bytes = d_gathering.write(d_config.payload_bytes);
    d_gathering.data.clear();
    d_gathering.offset = end;

    if (d_next_block == 0)
        d_transfer = static_cast<std::uint16_t>(bytes[0] << 8 | bytes[1]);
    const int packets = static_cast<int>(bytes.size()) / d_config.payload_bytes;
    const packet_header header{ d_transfer, d_next_block++, packets };
    d_open.push_back(
        { .header = header,
          .encoder = fountain_encoder(header.code(d_config.payload_bytes), bytes),
          .first_round = with_redundancy(d_config, packets, d_config.redundancy),
          .limit = std::max(with_redundancy(d_config, packets, d_config.max_redundancy),
                            d_config.patience) });
}

void file_sender::acknowledge(const acknowledgement& ack)
{
    if (!d_config.acknowledged || ack.transfer != d_transfer)
        return;
    d_sent_without_ack = 0;
    // A first round always runs to its end, so that timing does not change what is sent.
    for (open_block& block : d_open)
        block.complete =
            block.complete || (ack.complete && block.header.block == ack.block);
    close_blocks();
}

void file_sender::close_blocks()
{
    std::erase_if(d_open, [&](const open_block& block) {
        return block.sent >= block.first_round &&
               (block.complete || !d_config.acknowledged);
    });
}

bool file_sender::has_packet() const
{
    return !finished() && (in_first_round() || d_sealed || window_full());
}

void file_sender::write_packet(std::span<std::uint8_t> packet)
{
    open_block& block =
        in_first_round() ? d_open.back() : d_open[d_packets_sent % d_open.size()];
    block.header.index =
        (d_round * block.first_round + block.sent++) & packet_header::index_mask;
    block.header.write(packet);
    block.encoder.encode(block.header.index, packet.subspan(packet_header::bytes));
    ++d_packets_sent;
    if (d_config.acknowledged && !block.complete)
        check_bounds(block);
    close_blocks();
}

void file_sender::check_bounds(const open_block& block)
{
    if (++d_sent_without_ack >= d_config.patience)
        d_failure = fmt::format("the receiver took none of {} packets in a row",
                                d_sent_without_ack);
    else if (block.sent >= block.limit)
        d_failure = fmt::format("source block {} was not whole after {} packets",
                                block.header.block, block.sent);
}

} // namespace gr::iterlink
