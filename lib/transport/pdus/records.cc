// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/pdus/records.h"

#include "util/big_endian.h"

#include <boost/crc.hpp>
#include <isa-l/crc.h>

#include <algorithm>
#include <array>

namespace gr::iterlink {
namespace {

constexpr unsigned record_version = 1;
constexpr std::size_t record_field_bytes = 9;
constexpr std::size_t record_header_bytes = record_field_bytes + 2;

//! With the position in it, a record that is only quoted inside a PDU does not pass.
std::uint16_t header_crc(std::size_t position, byte_span fields)
{
    std::array<std::uint8_t, 4> prefix{};
    std::span<std::uint8_t> out = prefix;
    write_big_endian(out, prefix.size(), position);
    boost::crc_ccitt_false_t crc;
    crc.process_bytes(prefix.data(), prefix.size());
    crc.process_bytes(fields.data(), record_field_bytes);
    return crc.checksum();
}

//! The bytes of the record at this position, or 0 if no valid header is there.
std::size_t record_bytes_at(byte_span data, std::size_t position)
{
    const byte_span rest = data.subspan(position);
    if (rest.size() < pdu_record::overhead || rest[0] >> 4 == 0)
        return 0;
    byte_span length = rest.subspan(1);
    byte_span crc = rest.subspan(record_field_bytes);
    const std::size_t bytes = pdu_record::overhead + read_big_endian(length, 2);
    return bytes <= rest.size() && read_big_endian(crc, 2) == header_crc(position, rest)
               ? bytes
               : 0;
}

//! Takes a record without its CRC. Gives nothing if its fields contradict each other.
std::optional<pdu_record> read_record(byte_span in)
{
    const auto flags = read_big_endian(in, 1);
    in = in.subspan(2);
    pdu_record record;
    record.id.service = static_cast<pdu_service>(flags >> 1 & 7);
    record.id.sender = static_cast<std::uint16_t>(read_big_endian(in, 2));
    record.id.sequence = static_cast<std::uint32_t>(read_big_endian(in, 4));
    in = in.subspan(2);
    if ((flags & 1) != 0) {
        if (in.size() <= pdu_piece::field_bytes)
            return std::nullopt;
        pdu_piece& piece = record.piece.emplace();
        piece.offset = read_big_endian(in, 2);
        piece.pdu_bytes = read_big_endian(in, 2);
        piece.pdu_crc = static_cast<std::uint32_t>(read_big_endian(in, 4));
        if (piece.offset + in.size() > piece.pdu_bytes)
            return std::nullopt;
    }
    record.data = in;
    return record;
}

} // namespace

std::uint32_t crc32_of(byte_span data)
{
    return crc32_gzip_refl(0, data.data(), data.size());
}

void append_record(const pdu_record& record, byte_string& out)
{
    const std::size_t position = out.size();
    const std::size_t length =
        (record.piece ? pdu_piece::field_bytes : 0) + record.data.size();
    out.resize(position + pdu_record::overhead + length);
    const std::span<std::uint8_t> whole = std::span(out).subspan(position);
    std::span<std::uint8_t> rest = whole;
    write_big_endian(rest, 1,
                     record_version << 4 | static_cast<unsigned>(record.id.service) << 1 |
                         (record.piece ? 1U : 0U));
    write_big_endian(rest, 2, length);
    write_big_endian(rest, 2, record.id.sender);
    write_big_endian(rest, 4, record.id.sequence);
    write_big_endian(rest, 2, header_crc(position, whole));
    if (record.piece) {
        write_big_endian(rest, 2, record.piece->offset);
        write_big_endian(rest, 2, record.piece->pdu_bytes);
        write_big_endian(rest, 4, record.piece->pdu_crc);
    }
    std::copy(record.data.begin(), record.data.end(), rest.begin());
    rest = rest.last(4);
    write_big_endian(rest, 4, crc32_of(whole.first(record_header_bytes + length)));
}

found_records find_records(byte_span data)
{
    found_records found;
    for (std::size_t position = 0; position < data.size();) {
        const std::size_t bytes = record_bytes_at(data, position);
        if (bytes == 0) {
            found.damaged = found.damaged || data[position] != 0;
            ++position;
            continue;
        }
        const byte_span guarded = data.subspan(position, bytes - 4);
        byte_span crc = data.subspan(position + guarded.size());
        position += bytes;
        const bool is_valid = read_big_endian(crc, 4) == crc32_of(guarded);
        if (!is_valid)
            found.invalid.push_back(guarded.subspan(record_header_bytes));
        if (is_valid && guarded[0] >> 4 > record_version)
            ++found.newer;
        else if (const auto record = is_valid ? read_record(guarded) : std::nullopt)
            found.records.push_back(*record);
        else
            found.damaged = true;
    }
    return found;
}

} // namespace gr::iterlink
