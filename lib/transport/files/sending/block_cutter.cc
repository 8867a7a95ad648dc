// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/sending/block_cutter.h"

#include "util/big_endian.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>

namespace gr::iterlink {

static_assert(packet_header::bytes == packet_header_bytes);

std::size_t block_capacity(const sender_config& config)
{
    const std::int64_t payload = in_range("payload_bytes", config.payload_bytes, 1,
                                          limits::packet_bits / 8 - packet_header::bytes);
    const std::int64_t packets =
        in_range("block_packets", config.block_packets, 1, limits::block_packets);
    in_range("redundancy", config.redundancy, 0, 100);
    if (config.acknowledged) {
        in_range("max_redundancy", config.max_redundancy, config.redundancy, 1e9);
        in_range("patience", config.patience, 1, std::int64_t{ 1 } << 60);
    }
    return in_range("the bytes in a source block", packets * payload,
                    source_block::overhead + 1, limits::block_bytes) -
           source_block::overhead;
}

std::int64_t with_redundancy(const sender_config& config, int packets, double redundancy)
{
    return packets + std::max<std::int64_t>(
                         config.fewest_spare_packets,
                         static_cast<std::int64_t>(std::ceil(packets * redundancy)));
}

std::vector<std::uint8_t> name_prefix(std::string_view name)
{
    std::vector<std::uint8_t> prefix(
        1 + in_range("the bytes of a file's name", name.size(), 0, UINT8_MAX));
    prefix[0] = static_cast<std::uint8_t>(name.size());
    std::copy(name.begin(), name.end(), prefix.begin() + 1);
    return prefix;
}

void block_cutter::require_room(std::uint64_t bytes, std::uint64_t blocks) const
{
    constexpr std::uint64_t longest_prefix = 1 + UINT8_MAX;
    if (d_offset + bytes > limits::file_bytes + longest_prefix)
        refuse("the file is past the limit of 1 TiB");
    if (d_blocks + blocks > limits::file_blocks)
        refuse(
            "the file needs more than {} source blocks, so raise packets or packet_bits",
            limits::file_blocks);
}

std::vector<std::uint8_t> block_cutter::cut(std::span<const std::uint8_t> data, bool last)
{
    require_room(data.size(), 1);
    d_content_hash.add(data);
    std::vector<std::uint8_t> block = source_block{
        d_offset, last, d_content_hash.value(), { data.begin(), data.end() }
    }.write(d_payload_bytes);
    d_hash_of_hashes.add(std::span(block).first(std::tuple_size_v<digest>));
    d_offset += data.size();
    ++d_blocks;
    return block;
}

std::uint32_t block_cutter::transfer()
{
    if (!d_transfer) {
        const digest hash = d_hash_of_hashes.value();
        std::span<const std::uint8_t> bytes = hash;
        d_transfer = read_big_endian(bytes, 4);
    }
    return *d_transfer;
}

} // namespace gr::iterlink
