// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/stream/stream_decoder.h"

#include "transport/stream/erasure_code.h"

#include <utility>

namespace gr::iterlink {

std::optional<stream_chunk> stream_decoder::add(const stream_packet& packet)
{
    if (!d_header ||
        static_cast<std::int32_t>(packet.block.number - d_header->number) > 0)
        open(packet);
    if (!d_is_open || packet.block != d_header)
        return std::nullopt;

    byte_string& payload = d_packets[packet.index];
    payload.assign(packet.payload.begin(), packet.payload.end());
    payload.resize(d_header->packet_bytes);
    if (std::ssize(d_packets) < d_header->source_packets())
        return std::nullopt;

    d_is_open = false;
    stream_chunk block{ erasure_code::recover(std::exchange(d_packets, {})),
                        d_header->has_datagrams, d_header->is_last };
    block.data.resize(d_header->block_bytes);
    const bool is_valid = crc32_of(block.data) == d_header->crc;
    if (is_valid && d_counts.blocks == 0)
        d_counts.first_block = d_header->number;
    ++(is_valid ? d_counts.blocks : d_counts.lost_blocks);
    d_counts.ended = is_valid && block.is_last;
    return is_valid ? std::optional(std::move(block)) : std::nullopt;
}

void stream_decoder::finish()
{
    if (std::exchange(d_is_open, false) && !d_joined_late)
        ++d_counts.lost_blocks;
    d_packets.clear();
}

void stream_decoder::open(const stream_packet& first)
{
    finish();
    if (d_header)
        d_counts.lost_blocks += first.block.number - d_header->number - 1;
    d_joined_late = !d_header && first.index > 0;
    d_header = first.block;
    d_is_open = true;
    d_counts.ended = false;
}

} // namespace gr::iterlink
