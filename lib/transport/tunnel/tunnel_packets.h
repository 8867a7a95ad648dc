// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/pdus/records.h"

#include <variant>

//! What the two ends of a tunnel send each other. docs/packet-formats.md specifies it.
namespace gr::iterlink {

//! The most segments that can be unacknowledged.
inline constexpr std::uint32_t tunnel_window = 512;

//! How far `later` is ahead of `earlier`, for numbers that wrap around.
inline std::int32_t distance_between(std::uint32_t earlier, std::uint32_t later)
{
    return static_cast<std::int32_t>(later - earlier);
}

//! A packet, or a part of one. It is the unit that is acknowledged and sent again.
struct tunnel_segment {
    static constexpr std::size_t overhead = 5;

    std::uint32_t number = 0;
    bool starts_packet = true;
    bool ends_packet = true;
    byte_string data{};
};

struct segment_receipt {
    std::uint32_t expected = 0; //!< every segment before this one is settled
    std::vector<bool> held{};   //!< which of the segments from that one on have come
};

//! It leads every burst.
struct tunnel_report {
    //! The oldest segment that its sender may still send.
    std::uint32_t oldest = 0;
    //! The peer's sender number, if that is being heard. The rest is about that peer.
    std::optional<std::uint16_t> peer{};
    std::uint8_t last_burst = 0; //!< the number of the last burst that was detected
    std::uint8_t wanted_mode = 0;
    double snr_db = 0;
    segment_receipt received{};
};

using tunnel_packet = std::variant<tunnel_report, tunnel_segment>;

byte_string write_tunnel_packet(const tunnel_report& report);
byte_string write_tunnel_packet(const tunnel_segment& segment);
//! Gives nothing for another version, or a malformed packet.
std::optional<tunnel_packet> read_tunnel_packet(byte_span in);

} // namespace gr::iterlink
