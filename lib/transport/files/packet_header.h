// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/fountain/fountain.h>

#include <optional>

namespace gr::iterlink {

//! What each packet of a file says about itself. docs/formats.md specifies the bytes.
struct packet_header {
    static constexpr int bytes = 14;
    static constexpr int newest_version = 2;
    //! Indices wrap round. Even the largest block has eight for each source packet.
    static constexpr std::uint32_t index_mask = (1U << 19) - 1;

    std::uint32_t transfer = 0;
    std::uint32_t block = 0;
    int source_packets = 1;
    std::uint32_t index = 0;
    int version = newest_version;

    //! In the newest version.
    void write(std::span<std::uint8_t> packet) const;

    //! Empty for a header that is damaged or of a later version.
    static std::optional<packet_header> read(std::span<const std::uint8_t> packet);

    fountain_code code(int payload_bytes) const
    {
        return { source_packets, payload_bytes, std::uint64_t{ transfer } << 32 | block,
                 version >= 2 };
    }
};

//! A receiver has taken a new packet of this block, or has completed the block.
struct acknowledgement {
    std::uint32_t transfer = 0;
    std::uint32_t block = 0;
    bool complete = false;

    bool operator==(const acknowledgement&) const = default;
};

//! With acknowledgements, the most blocks from the oldest open one to the newest.
inline constexpr std::uint32_t block_window = 4;

} // namespace gr::iterlink
