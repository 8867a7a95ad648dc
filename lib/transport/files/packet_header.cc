// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/packet_header.h"

#include "util/big_endian.h"

#include <gnuradio/iterlink/limits.h>

#include <boost/crc.hpp>

#include <bit>

namespace gr::iterlink {
namespace {

constexpr int index_bits = std::bit_width(packet_header::index_mask);
static_assert(limits::file_blocks == 1 << (40 - index_bits));

//! Not the selector's polynomial, so that one error does not slip past both.
std::uint16_t check_of(std::span<const std::uint8_t> packet)
{
    boost::crc_optimal<16, 0x8005, 0xffff> crc;
    crc.process_bytes(packet.data(), packet_header::bytes - 2);
    return crc.checksum();
}

} // namespace

void packet_header::write(std::span<std::uint8_t> packet) const
{
    auto out = packet;
    write_big_endian(out, 1, newest_version);
    write_big_endian(out, 4, transfer);
    write_big_endian(out, 2, source_packets - 1);
    write_big_endian(out, 5, std::uint64_t{ block } << index_bits | index);
    write_big_endian(out, 2, check_of(packet));
}

std::optional<packet_header> packet_header::read(std::span<const std::uint8_t> packet)
{
    auto in = packet;
    packet_header header;
    header.version = static_cast<int>(read_big_endian(in, 1));
    if (header.version == 1) {
        header.transfer = static_cast<std::uint32_t>(read_big_endian(in, 2));
        header.block = static_cast<std::uint32_t>(read_big_endian(in, 4));
        header.source_packets = static_cast<int>(read_big_endian(in, 2)) + 1;
        header.index = static_cast<std::uint32_t>(read_big_endian(in, 3));
    } else if (header.version == 2) {
        header.transfer = static_cast<std::uint32_t>(read_big_endian(in, 4));
        header.source_packets = static_cast<int>(read_big_endian(in, 2)) + 1;
        const std::uint64_t place = read_big_endian(in, 5);
        header.block = static_cast<std::uint32_t>(place >> index_bits);
        header.index = place & index_mask;
    } else {
        return std::nullopt;
    }
    if (read_big_endian(in, 2) != check_of(packet))
        return std::nullopt;
    return header;
}

} // namespace gr::iterlink
