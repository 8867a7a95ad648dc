// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/files/packet_header.h"
#include "transport/files/source_block.h"

#include <gnuradio/iterlink/transport/sender_config.h>

#include <string>

namespace gr::iterlink {

//! The content's bytes in a full block. Throws if the configuration cannot work.
std::size_t block_capacity(const sender_config& config);

//! A block's source packets and so great a share more, but at least the fewest spare.
std::int64_t with_redundancy(const sender_config& config, int packets, double redundancy);

//! What precedes a file's bytes in its content: the length of its name, and that name.
std::vector<std::uint8_t> name_prefix(std::string_view name);

//! Makes the source blocks of one file from its content, piece by piece.
class block_cutter
{
public:
    explicit block_cutter(int payload_bytes) : d_payload_bytes(payload_bytes) {}

    //! Throws unless so much more content, in so many more blocks, is within the limits.
    void require_room(std::uint64_t bytes, std::uint64_t blocks) const;
    //! The next block, as a whole number of packets.
    std::vector<std::uint8_t> cut(std::span<const std::uint8_t> data, bool last);
    std::uint32_t blocks() const { return d_blocks; }

    //! The first call fixes it, from the blocks so far. The more of them there are, the
    //! better it tells this file from others.
    std::uint32_t transfer();

private:
    int d_payload_bytes;
    std::uint64_t d_offset = 0;
    std::uint32_t d_blocks = 0;
    running_hash d_content_hash;
    running_hash d_hash_of_hashes;
    std::optional<std::uint32_t> d_transfer;
};

} // namespace gr::iterlink
