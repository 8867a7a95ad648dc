// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/transport/packet_format.h>

#include "simd/decisions.h"
#include "util/bit_order.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <boost/crc.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace gr::iterlink {
namespace {

constexpr int crc_bits = 16;
using crc_bytes = std::array<std::uint8_t, crc_bits / 8>;

//! Over the packet's bytes, with the spare bits as zeros.
crc_bytes crc_of(std::span<const std::uint8_t> packet, int packet_bits)
{
    boost::crc_ccitt_false_t crc;
    crc.process_bytes(packet.data(), packet.size() - 1);
    crc.process_byte(packet.back() & 0xff << (-packet_bits & 7));
    return { static_cast<std::uint8_t>(crc.checksum() >> 8),
             static_cast<std::uint8_t>(crc.checksum()) };
}

} // namespace

packet_format::packet_format(int packet_bits,
                             int packets,
                             selector_type selector,
                             const llr_selection& selection)
    : d_packet_bits(in_range("packet_bits", packet_bits, 1, limits::packet_bits)),
      d_packets(in_range("packets", packets, 1, limits::coded_bits)),
      d_selector(selector),
      d_selection(selection)
{
    in_range("drop", selection.drop, 0, 1);
    in_range("min_llr", selection.min_llr, 0, limits::llr);
    in_range("the bits in a frame of packets", std::int64_t{ packets } * slot_bits(), 1,
             limits::coded_bits);
}

int packet_format::slot_bits() const
{
    return d_packet_bits + (d_selector == selector_type::crc ? crc_bits : 0);
}

void packet_format::pack(std::span<const std::uint8_t> packets,
                         std::span<std::uint8_t> bits) const
{
    const std::size_t bytes = packet_bytes();
    require_size("packets", packets.size(), d_packets * bytes);
    require_size("bits", bits.size(), frame_bits());
    for (std::size_t index = 0; index < static_cast<std::size_t>(d_packets); ++index) {
        const auto packet = packets.subspan(index * bytes, bytes);
        const auto slot = bits.subspan(index * slot_bits(), slot_bits());
        unpack_bytes(packet, slot.first(d_packet_bits));
        if (d_selector == selector_type::crc)
            unpack_bytes(crc_of(packet, d_packet_bits), slot.last(crc_bits));
    }
}

selected_packets packet_format::select(std::span<const float> llrs) const
{
    require_size("llrs", llrs.size(), frame_bits());
    const std::size_t bytes = packet_bytes();
    selected_packets selected{ std::vector<std::uint8_t>(d_packets * bytes), {} };
    std::vector<float> weakest(d_packets);
    for (int index = 0; index < d_packets; ++index) {
        const auto slot =
            llrs.subspan(static_cast<std::size_t>(index) * slot_bits(), slot_bits());
        const auto packet = std::span(selected.bytes).subspan(index * bytes, bytes);
        weakest[index] = simd::decide(slot.first(d_packet_bits), packet);
        bool valid = weakest[index] > 0;
        if (d_selector == selector_type::crc) {
            crc_bytes received{};
            simd::decide(slot.last(crc_bits), received);
            valid = valid && received == crc_of(packet, d_packet_bits);
        } else {
            valid = valid && weakest[index] >= d_selection.min_llr;
        }
        if (valid)
            selected.kept.push_back(index);
    }
    std::stable_sort(selected.kept.begin(), selected.kept.end(),
                     [&](int a, int b) { return weakest[a] > weakest[b]; });
    if (d_selector == selector_type::llr) {
        const std::size_t most = d_packets - std::lround(d_selection.drop * d_packets);
        selected.kept.resize(std::min(selected.kept.size(), most));
    }
    return selected;
}

} // namespace gr::iterlink
