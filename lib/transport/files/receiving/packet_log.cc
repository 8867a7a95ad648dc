// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/receiving/packet_log.h"

#include "util/big_endian.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

constexpr std::string_view log_magic = "iterlink packets";
constexpr std::uint64_t log_version = 1;
constexpr std::size_t log_heading_bytes = log_magic.size() + 2 + 4;
constexpr std::size_t link_bytes = 6;
constexpr std::size_t checksum_bytes = 4;

std::uint32_t checksum_of(std::span<const std::uint8_t> packet)
{
    return XXH32(packet.data(), packet.size(), 0);
}

} // namespace

packet_log::packet_log(int packet_bytes) : d_packet_bytes(packet_bytes)
{
    d_spool.append(heading());
}

packet_log::packet_log(int packet_bytes, disk_file file, const chain_finder& chain_of)
    : d_packet_bytes(packet_bytes),
      d_is_kept(true)
{
    std::vector<std::uint8_t> found(log_heading_bytes);
    const bool has_heading = file.read_some(0, found) == found.size();
    std::span<const std::uint8_t> fields = std::span(found).subspan(log_magic.size());
    const std::uint64_t version = read_big_endian(fields, 2);
    if (has_heading && version > log_version &&
        std::equal(log_magic.begin(), log_magic.end(), found.begin()))
        throw file_error(
            "go on with", file.path(),
            fmt::format("it has format version {}, of a later release", version));
    // A damaged heading costs nothing, since each record has its own check.
    if (!has_heading || found != heading())
        file.write(0, heading());
    recover(file, chain_of);
    d_spool = spool(std::move(file));
}

std::size_t packet_log::record_bytes() const
{
    return link_bytes + checksum_bytes + d_packet_bytes;
}

std::uint64_t packet_log::offset_of(place record) const
{
    return log_heading_bytes + (record - 1) * record_bytes();
}

std::uint64_t packet_log::records() const
{
    return (d_spool.size() - log_heading_bytes) / record_bytes();
}

std::vector<std::uint8_t> packet_log::heading() const
{
    std::vector<std::uint8_t> bytes(log_heading_bytes);
    std::copy(log_magic.begin(), log_magic.end(), bytes.begin());
    std::span<std::uint8_t> out = std::span(bytes).subspan(log_magic.size());
    write_big_endian(out, 2, log_version);
    write_big_endian(out, 4, d_packet_bytes);
    return bytes;
}

//! Cuts off an unfinished record, and leads the chains round any that are damaged.
void packet_log::recover(disk_file& file, const chain_finder& chain_of) const
{
    const place end = (file.size() - log_heading_bytes) / record_bytes() + 1;
    file.resize(offset_of(end));
    const std::size_t batch = 1 + (1 << 20) / record_bytes();
    std::vector<std::uint8_t> records(batch * record_bytes());
    for (place record = 1; record < end; ++record) {
        if ((record - 1) % batch == 0)
            file.read_some(offset_of(record), records);
        auto in = std::span<const std::uint8_t>(records).subspan(
            (record - 1) % batch * record_bytes(), record_bytes());
        const place previous = read_big_endian(in, link_bytes);
        const std::uint64_t checksum = read_big_endian(in, checksum_bytes);
        const std::optional<packet_header> header = packet_header::read(in);
        if (!header || checksum != checksum_of(in))
            continue;
        place& latest = chain_of(*header);
        if (previous != latest) {
            std::array<std::uint8_t, link_bytes> mended{};
            std::span<std::uint8_t> out = mended;
            write_big_endian(out, link_bytes, latest);
            file.write(offset_of(record), mended);
        }
        latest = record;
    }
}

void packet_log::append(std::span<const std::uint8_t> packet, place& latest)
{
    std::array<std::uint8_t, link_bytes + checksum_bytes> front{};
    std::span<std::uint8_t> out = front;
    write_big_endian(out, link_bytes, latest);
    write_big_endian(out, checksum_bytes, checksum_of(packet));
    d_spool.append(front);
    d_spool.append(packet);
    latest = records();
}

std::vector<std::uint8_t> packet_log::read(place latest, std::size_t count) const
{
    std::vector<std::uint8_t> packets(count * d_packet_bytes);
    std::vector<std::uint8_t> record(record_bytes());
    // If someone else has changed the file, the packets that remain zeros are rejected.
    for (; count > 0 && latest > 0 && latest <= records(); --count) {
        d_spool.read(offset_of(latest), record);
        std::span<const std::uint8_t> in = record;
        latest = read_big_endian(in, link_bytes);
        std::copy_n(&in[checksum_bytes], d_packet_bytes,
                    &packets[(count - 1) * d_packet_bytes]);
    }
    return packets;
}

void packet_log::flush()
{
    if (d_is_kept)
        d_spool.flush();
}

void packet_log::rest()
{
    constexpr std::size_t worth_a_file = 1 << 16;
    if (d_spool.unflushed_bytes() > worth_a_file)
        d_spool.flush();
}

} // namespace gr::iterlink
