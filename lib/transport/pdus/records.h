// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

//! How PDUs lie in the data bytes of a burst. docs/packet-formats.md specifies it.
namespace gr::iterlink {

using byte_string = std::vector<std::uint8_t>;
using byte_span = std::span<const std::uint8_t>;

inline constexpr std::size_t most_pdu_bytes = 65535;

//! Whom a PDU is for. Each receiver delivers those of one service.
enum class pdu_service : std::uint8_t { user, stream, tunnel };

struct pdu_id {
    pdu_service service = pdu_service::user;
    std::uint16_t sender = 0; //!< tells senders apart, and a sender from its restart
    std::uint32_t sequence = 0;
};

//! What a record says of a PDU that it holds only a piece of.
struct pdu_piece {
    static constexpr std::size_t field_bytes = 8;

    std::size_t offset = 0;
    std::size_t pdu_bytes = 0;
    std::uint32_t pdu_crc = 0;
};

struct pdu_record {
    //! The header and the CRC.
    static constexpr std::size_t overhead = 15;

    pdu_id id{};
    std::optional<pdu_piece> piece{};
    byte_span data{};
};

//! The CRC-32 of IEEE 802.3.
std::uint32_t crc32_of(byte_span data);

//! `out` is the burst's data so far. A record is valid only at its own position.
void append_record(const pdu_record& record, byte_string& out);

struct found_records {
    std::vector<pdu_record> records{}; //!< they point into the data
    //! The contents of records whose header is valid, and whose CRC is not.
    std::vector<byte_span> invalid{};
    int newer = 0;        //!< records of a later version
    bool damaged = false; //!< whether anything was neither a record nor padding
};

//! Takes any bytes. Behind a damaged header, it tries every position for the next one.
found_records find_records(byte_span data);

} // namespace gr::iterlink
