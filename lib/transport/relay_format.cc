// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/transport/relay_format.h>

#include "simd/decisions.h"
#include "util/bit_order.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <boost/crc.hpp>

#include <algorithm>
#include <array>

namespace gr::iterlink {
namespace {

constexpr int crc32_bits = 32;
using crc32_bytes = std::array<std::uint8_t, crc32_bits / 8>;

crc32_bytes crc32_of(std::span<const std::uint8_t> packet, bool inverted)
{
    boost::crc_optimal<crc32_bits, 0x04c11db7> crc;
    crc.process_bytes(packet.data(), packet.size());
    const std::uint32_t check = inverted ? ~crc.checksum() : crc.checksum();
    crc32_bytes bytes;
    for (std::size_t byte = 0; byte < bytes.size(); ++byte)
        bytes[byte] = static_cast<std::uint8_t>(check >> (crc32_bits - 8 - 8 * byte));
    return bytes;
}

} // namespace

relay_format::relay_format(int frame_bits)
    : d_frame_bits(in_range("bits", frame_bits, crc32_bits + 8, limits::packet_bits)),
      d_packet_bytes((frame_bits - crc32_bits) / 8)
{
}

void relay_format::pack(std::span<const std::uint8_t> packet,
                        bool inverted,
                        std::span<std::uint8_t> bits) const
{
    require_size("packet", packet.size(), d_packet_bytes);
    require_size("bits", bits.size(), d_frame_bits);
    std::fill(bits.begin(), bits.end(), 0);
    unpack_bytes(packet, bits.first(8 * packet.size()));
    unpack_bytes(crc32_of(packet, inverted), bits.subspan(8 * packet.size(), crc32_bits));
}

bool relay_format::unpack(std::span<const float> llrs,
                          std::span<std::uint8_t> packet) const
{
    require_size("llrs", llrs.size(), d_frame_bits);
    require_size("packet", packet.size(), d_packet_bytes);
    crc32_bytes received{};
    simd::decide(llrs.first(8 * packet.size()), packet);
    simd::decide(llrs.subspan(8 * packet.size(), crc32_bits), received);
    return received == crc32_of(packet, true);
}

} // namespace gr::iterlink
