// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/pdus/records.h"

//! The blocks and packets of a live stream. docs/packet-formats.md specifies them.
namespace gr::iterlink {

struct stream_chunk {
    //! The longest datagram, with its length.
    static constexpr std::size_t most_bytes = most_pdu_bytes + 2;

    byte_string data{};
    //! Whether the data is datagrams, each behind two bytes of length.
    bool has_datagrams = false;
    bool is_last = false; //!< whether the stream ends with it

    //! Its datagrams. Plain bytes come in pieces of seven MPEG-TS packets, as on UDP.
    std::vector<byte_span> messages() const;
};

//! What every packet says of its block.
struct stream_block_header {
    static constexpr int most_source_packets = 128;

    bool has_datagrams = false;
    bool is_last = false;
    std::uint32_t number = 0;
    std::size_t packet_bytes = 1;
    std::size_t block_bytes = 0;
    std::uint32_t crc = 0;

    //! An empty block has one too.
    int source_packets() const;
    //! The last source packet leaves out its padding.
    std::size_t bytes_of_packet(int index) const;

    bool operator==(const stream_block_header&) const = default;
};

struct stream_packet {
    static constexpr int version = 1;
    static constexpr std::size_t overhead = 16;

    stream_block_header block{};
    int index = 0;
    byte_span payload{};

    byte_string write() const;
    //! Gives nothing for another version, or for fields that contradict each other.
    static std::optional<stream_packet> read(byte_span in);
};

} // namespace gr::iterlink
