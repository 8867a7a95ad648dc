// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/sending/carousel.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink {

carousel::carousel(const sender_config& config,
                   block_cutter& cutter,
                   reader read,
                   std::uint64_t bytes,
                   bool is_last,
                   std::uint32_t first_index)
    : d_config(config),
      d_cutter(cutter),
      d_read(std::move(read)),
      d_bytes(bytes),
      d_is_last(is_last),
      d_first_block(cutter.blocks()),
      d_first_index(first_index)
{
    const std::uint64_t blocks =
        (std::max<std::uint64_t>(bytes, 1) - 1) / block_capacity(config) + 1;
    cutter.require_room(bytes, blocks);
    d_order.resize(blocks);
    d_heads.reserve(blocks);

    constexpr std::uint64_t most_payload_bytes = 1 << 25;
    constexpr std::uint64_t most_turns = 256;
    d_turns_ahead = std::clamp<std::uint64_t>(
        most_payload_bytes / (blocks * config.payload_bytes), 1, most_turns);
    d_payloads.resize((d_turns_ahead > 1 ? blocks * d_turns_ahead : 1) *
                      config.payload_bytes);
}

std::uint64_t carousel::start_of(std::size_t block) const
{
    return d_bytes * block / d_order.size();
}

std::size_t carousel::bytes_of(std::size_t block) const
{
    return start_of(block + 1) - start_of(block);
}

int carousel::packets_for(std::size_t bytes) const
{
    return static_cast<int>((source_block::overhead + bytes - 1) /
                            d_config.payload_bytes) +
           1;
}

void carousel::hash_next_block()
{
    const std::size_t block = d_heads.size();
    std::vector<std::uint8_t> data(bytes_of(block));
    d_read(start_of(block), data);
    const std::vector<std::uint8_t> whole =
        d_cutter.cut(data, d_is_last && block + 1 == d_order.size());
    std::copy_n(whole.begin(), source_block::overhead, d_heads.emplace_back().begin());
}

std::int64_t carousel::round_packets() const
{
    // The last block is never shorter than another.
    const int packets = packets_for(bytes_of(d_order.size() - 1));
    return std::ssize(d_order) * with_redundancy(d_config, packets, d_config.redundancy);
}

void carousel::write_packet(std::span<std::uint8_t> packet)
{
    const std::uint64_t turn = d_first_index + d_sent / d_order.size();
    const std::size_t place = d_sent++ % d_order.size();
    if (place == 0) {
        std::iota(d_order.begin(), d_order.end(), 0);
        random_stream(d_cutter.transfer(), turn).shuffle(std::span(d_order));
    }
    const std::uint32_t block = d_order[place];
    const packet_header header{
        d_cutter.transfer(), d_first_block + block, packets_for(bytes_of(block)),
        static_cast<std::uint32_t>(turn & packet_header::index_mask)
    };
    header.write(packet);

    const std::size_t bytes = d_config.payload_bytes;
    const auto payloads =
        std::span(d_payloads)
            .subspan(d_turns_ahead > 1 ? block * d_turns_ahead * bytes : 0,
                     d_turns_ahead * bytes);
    const std::size_t ahead = (turn - d_first_index) % d_turns_ahead;
    if (ahead == 0)
        encode(block, header, payloads);
    std::copy_n(&payloads[ahead * bytes], bytes, &packet[packet_header::bytes]);
}

//! A block is its head, its data, and zeros.
void carousel::read_block(std::size_t block,
                          std::size_t offset,
                          std::span<std::uint8_t> out) const
{
    for (; offset < source_block::overhead && !out.empty(); out = out.subspan(1))
        out[0] = d_heads[block][offset++];
    if (out.empty())
        return;
    const std::size_t first = offset - source_block::overhead;
    const std::size_t count = std::min(out.size(), bytes_of(block) - first);
    d_read(start_of(block) + first, out.first(count));
    std::fill(out.begin() + static_cast<std::ptrdiff_t>(count), out.end(), 0);
}

// It goes through the block once, in order. A system call costs as much as copying some
// kilobytes, so source packets that lie close together share one read.
void carousel::encode(std::size_t block,
                      packet_header first,
                      std::span<std::uint8_t> payloads)
{
    const fountain_code code = first.code(d_config.payload_bytes);
    lt_graph& graph = d_graphs.try_emplace(code.source_packets, code).first->second;
    d_edges.clear();
    for (std::uint32_t ahead = 0; ahead < d_turns_ahead; ++ahead)
        for (const std::uint32_t source : graph.neighbours(
                 code.seed, (first.index + ahead) & packet_header::index_mask))
            d_edges.push_back(source << 16 | ahead);
    std::sort(d_edges.begin(), d_edges.end());

    constexpr std::size_t widest_gap = 1 << 13;
    constexpr std::size_t longest_read = 1 << 17;
    const std::size_t bytes = d_config.payload_bytes;
    const auto offset_of = [&](std::uint32_t edge) { return (edge >> 16) * bytes; };
    std::fill(payloads.begin(), payloads.end(), 0);
    d_piece.resize(longest_read + bytes);
    for (auto edge = d_edges.begin(); edge != d_edges.end();) {
        const std::size_t start = offset_of(*edge);
        auto end = edge + 1;
        while (end != d_edges.end() && offset_of(*end) - start <= longest_read &&
               offset_of(*end) - offset_of(end[-1]) <= bytes + widest_gap)
            ++end;
        read_block(block, start,
                   std::span(d_piece).first(offset_of(end[-1]) + bytes - start));
        for (; edge != end; ++edge) {
            const auto sum = payloads.subspan((*edge & 0xffff) * bytes, bytes);
            std::transform(sum.begin(), sum.end(), &d_piece[offset_of(*edge) - start],
                           sum.begin(), std::bit_xor<>());
        }
    }
}

} // namespace gr::iterlink
