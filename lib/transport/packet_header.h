// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/fountain/fountain.h>

#include <optional>

namespace gr::iterlink {

//! What each packet of a file says about itself. docs/formats.md specifies the bytes.
struct packet_header {
    static constexpr int bytes = 14;
    static constexpr int version = 1;
    static constexpr std::uint32_t index_mask = (1U << 24) - 1;

    std::uint16_t transfer = 0;
    std::uint32_t block = 0;
    int source_packets = 1;
    std::uint32_t index = 0;

    void write(std::span<std::uint8_t> packet) const;

    //! Empty for a header that is damaged or of another version.
    static std::optional<packet_header> read(std::span<const std::uint8_t> packet);

    fountain_code code(int payload_bytes) const
    {
        return { source_packets, payload_bytes, std::uint64_t{ transfer } << 32 | block };
    }
};

} // namespace gr::iterlink
