// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/stream/stream_packet.h"

#include "util/big_endian.h"

#include <algorithm>

namespace gr::iterlink {

std::vector<byte_span> stream_chunk::messages() const
{
    constexpr std::size_t plain_bytes = std::size_t{ 7 } * 188;
    std::vector<byte_span> all;
    for (byte_span rest = data; rest.size() > (has_datagrams ? 1 : 0);) {
        const std::size_t length =
            has_datagrams ? read_big_endian(rest, 2) : std::min(plain_bytes, rest.size());
        if (length > rest.size())
            break;
        all.push_back(rest.first(length));
        rest = rest.subspan(length);
    }
    return all;
}

int stream_block_header::source_packets() const
{
    return std::max(1, static_cast<int>((block_bytes + packet_bytes - 1) / packet_bytes));
}

std::size_t stream_block_header::bytes_of_packet(int index) const
{
    return index == source_packets() - 1 ? block_bytes - index * packet_bytes
                                         : packet_bytes;
}

byte_string stream_packet::write() const
{
    byte_string written(overhead + payload.size());
    std::span<std::uint8_t> out = written;
    write_big_endian(out, 1, version);
    write_big_endian(out, 1, (block.is_last ? 2 : 0) | (block.has_datagrams ? 1 : 0));
    write_big_endian(out, 4, block.number);
    write_big_endian(out, 1, index);
    write_big_endian(out, 2, block.packet_bytes);
    write_big_endian(out, 3, block.block_bytes);
    write_big_endian(out, 4, block.crc);
    std::copy(payload.begin(), payload.end(), out.begin());
    return written;
}

std::optional<stream_packet> stream_packet::read(byte_span in)
{
    if (in.size() < overhead || read_big_endian(in, 1) != version)
        return std::nullopt;
    stream_packet packet;
    stream_block_header& block = packet.block;
    const auto flags = read_big_endian(in, 1);
    block.has_datagrams = (flags & 1) != 0;
    block.is_last = (flags & 2) != 0;
    block.number = static_cast<std::uint32_t>(read_big_endian(in, 4));
    packet.index = static_cast<int>(read_big_endian(in, 1));
    block.packet_bytes = read_big_endian(in, 2);
    block.block_bytes = read_big_endian(in, 3);
    block.crc = static_cast<std::uint32_t>(read_big_endian(in, 4));
    packet.payload = in;
    const bool plausible = block.packet_bytes > 0 &&
                           block.block_bytes <= stream_chunk::most_bytes &&
                           block.source_packets() <= block.most_source_packets &&
                           in.size() == block.bytes_of_packet(packet.index);
    return plausible ? std::optional(packet) : std::nullopt;
}

} // namespace gr::iterlink
