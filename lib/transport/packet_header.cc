// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/packet_header.h"

#include "util/big_endian.h"

#include <boost/crc.hpp>

namespace gr::iterlink {
namespace {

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
    write_big_endian(out, 1, version);
    write_big_endian(out, 2, transfer);
    write_big_endian(out, 4, block);
    write_big_endian(out, 2, source_packets - 1);
    write_big_endian(out, 3, index);
    write_big_endian(out, 2, check_of(packet));
}

std::optional<packet_header> packet_header::read(std::span<const std::uint8_t> packet)
{
    auto in = packet;
    if (read_big_endian(in, 1) != version)
        return std::nullopt;
    packet_header header;
    header.transfer = static_cast<std::uint16_t>(read_big_endian(in, 2));
    header.block = static_cast<std::uint32_t>(read_big_endian(in, 4));
    header.source_packets = static_cast<int>(read_big_endian(in, 2)) + 1;
    header.index = static_cast<std::uint32_t>(read_big_endian(in, 3));
    if (read_big_endian(in, 2) != check_of(packet))
        return std::nullopt;
    return header;
}

} // namespace gr::iterlink
