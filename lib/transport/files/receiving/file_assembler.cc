// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/receiving/file_assembler.h"

#include <algorithm>
#include <utility>

namespace gr::iterlink {
namespace {

//! Correct packets never take so many to solve a block.
int most_useful_packets(int source_packets) { return 2 * source_packets + 1000; }

} // namespace

file_assembler::file_assembler(int version,
                               int payload_bytes,
                               std::optional<disk_file> kept)
    : d_version(version),
      d_payload_bytes(payload_bytes),
      d_log(packet_header::bytes + payload_bytes)
{
    if (!kept)
        return;
    d_log = packet_log(packet_header::bytes + payload_bytes, std::move(*kept),
                       [this](const packet_header& header) -> packet_log::place& {
                           block_entry& entry = entry_of(header);
                           mark_seen(entry.second, header.index);
                           count_packets(entry, entry.second.packets + 1);
                           return entry.second.latest;
                       });
}

bool file_assembler::add(const packet_header& header,
                         std::span<const std::uint8_t> packet,
                         fountain_method method)
{
    if (has_solved(header))
        return false;
    d_method = method;
    block_entry& entry = entry_of(header);
    block_state& block = entry.second;
    const bool is_near = header.block - d_progress.blocks < block_window;
    if (!is_near && block.packets >= most_useful_packets(header.source_packets))
        return false;
    if (!mark_seen(block, header.index))
        return false;
    d_log.append(packet, block.latest);
    count_packets(entry, block.packets + 1);
    if (block.solver)
        feed_solver(entry, packet);
    else if (is_near && is_due(entry))
        start_solver(entry);
    return true;
}

bool file_assembler::has_solved(const packet_header& header) const
{
    if (d_progress.complete || header.block < d_progress.blocks)
        return true;
    const auto found = d_blocks.find({ header.block, header.source_packets });
    return found != d_blocks.end() && found->second.solver &&
           found->second.solver->solved;
}

file_assembler::block_entry& file_assembler::entry_of(const packet_header& header)
{
    d_transfer = header.transfer;
    const auto [entry, is_new] =
        d_blocks.try_emplace({ header.block, header.source_packets });
    if (is_new) {
        d_open_source_packets += header.source_packets;
        d_largest_block = std::max(d_largest_block, header.source_packets);
    }
    return *entry;
}

//! Returns whether the index is new.
bool file_assembler::mark_seen(block_state& block, std::uint32_t index)
{
    std::uint64_t& word = block.seen[index / 64];
    const std::uint64_t bit = std::uint64_t{ 1 } << index % 64;
    return (std::exchange(word, word | bit) & bit) == 0;
}

void file_assembler::count_packets(block_entry& entry, int packets)
{
    const int before = std::exchange(entry.second.packets, packets);
    const int source_packets = entry.first.second;
    d_open_packets += packets - before;
    d_progress.packets_held +=
        std::min(packets, source_packets) - std::min(before, source_packets);
}

//! Whether the block is solved, or has enough packets that no solver has tried.
bool file_assembler::is_due(const block_entry& entry)
{
    const auto& [key, block] = entry;
    return block.solver
               ? block.solver->solved.has_value()
               : block.packets >= key.second && block.packets > block.packets_tried;
}

void file_assembler::start_solver(block_entry& entry)
{
    auto& [key, block] = entry;
    // Only wrong packets make a chain longer, and the solver has given up on the oldest.
    count_packets(entry, std::min(block.packets, 2 * most_useful_packets(key.second)));
    const packet_header first{ d_transfer, key.first, key.second, 0, d_version };
    block.solver = std::make_unique<block_solver>(first.code(d_payload_bytes), d_method);
    block.packets_tried = 0;
    const std::size_t bytes = packet_header::bytes + d_payload_bytes;
    const std::vector<std::uint8_t> packets = d_log.read(block.latest, block.packets);
    for (std::span rest = packets; !rest.empty() && block.solver && !block.solver->solved;
         rest = rest.subspan(bytes))
        feed_solver(entry, rest.first(bytes));
}

void file_assembler::feed_solver(block_entry& entry, std::span<const std::uint8_t> packet)
{
    block_solver& solver = *entry.second.solver;
    ++entry.second.packets_tried;
    const int failures = solver.hash_failures();
    if (const std::optional<packet_header> header = packet_header::read(packet))
        solver.add(header->index, packet.subspan(packet_header::bytes));
    d_progress.hash_failures += solver.hash_failures() - failures;
    if (!solver.solved &&
        solver.packets_taken() > most_useful_packets(entry.first.second))
        discard_tried_packets(entry);
}

void file_assembler::discard_tried_packets(block_entry& entry)
{
    block_state& block = entry.second;
    count_packets(entry, block.packets - std::exchange(block.packets_tried, 0));
    block.seen.clear();
    block.solver.reset();
}

bool file_assembler::can_advance() const
{
    for (const block_entry& entry : d_blocks) {
        if (entry.first.first != d_progress.blocks)
            break;
        if (is_due(entry))
            return true;
    }
    return false;
}

std::vector<std::uint8_t> file_assembler::advance()
{
    if (!can_advance())
        return {};
    block_entry& entry = *std::find_if(d_blocks.begin(), d_blocks.end(), is_due);
    if (!entry.second.solver)
        start_solver(entry);
    if (!entry.second.solver || !entry.second.solver->solved)
        return {};
    source_block block = std::move(*entry.second.solver->solved);
    if (!continues_the_file(block)) {
        ++d_progress.hash_failures;
        discard_tried_packets(entry);
        return {};
    }
    d_progress.complete = block.last;
    close_block(entry.first.second);
    strip_name(block.data);
    d_progress.bytes += std::ssize(block.data);
    return std::move(block.data);
}

//! A valid block of another file that shares the transfer number fails here.
bool file_assembler::continues_the_file(const source_block& block)
{
    running_hash hash = d_hash;
    hash.add(block.data);
    if (block.offset != d_offset || block.file_hash != hash.value())
        return false;
    d_hash = hash;
    d_offset += block.data.size();
    return true;
}

void file_assembler::close_block(int source_packets)
{
    while (!d_blocks.empty() &&
           (d_progress.complete || d_blocks.begin()->first.first == d_progress.blocks)) {
        count_packets(*d_blocks.begin(), 0);
        d_open_source_packets -= d_blocks.begin()->first.second;
        d_blocks.erase(d_blocks.begin());
    }
    ++d_progress.blocks;
    d_progress.source_packets += source_packets;
    d_progress.packets_held += source_packets;
    // A kept log must hold the file from its start. Any other would grow for as long as
    // an endless stream lasts.
    if (!d_log.is_kept() &&
        d_log.records() > 8 * static_cast<std::uint64_t>(d_open_packets))
        compact_log();
}

void file_assembler::compact_log()
{
    const int bytes = packet_header::bytes + d_payload_bytes;
    packet_log compact(bytes);
    for (auto& [key, block] : d_blocks) {
        const std::vector<std::uint8_t> packets =
            d_log.read(std::exchange(block.latest, 0), block.packets);
        for (std::span rest = packets; !rest.empty(); rest = rest.subspan(bytes))
            compact.append(rest.first(bytes), block.latest);
    }
    d_log = std::move(compact);
}

//! From version 2 on, a name precedes the file. It can span several short blocks.
void file_assembler::strip_name(std::vector<std::uint8_t>& content)
{
    auto next = content.begin();
    while (d_version >= 2 && next != content.end() &&
           (d_prefix.empty() || d_prefix.size() <= d_prefix[0]))
        d_prefix.push_back(*next++);
    content.erase(content.begin(), next);
}

std::string file_assembler::name() const
{
    return { d_prefix.begin() + (d_prefix.empty() ? 0 : 1), d_prefix.end() };
}

file_progress file_assembler::progress() const
{
    file_progress now = d_progress;
    now.packets_needed = now.source_packets + d_open_source_packets;
    now.block_progress = now.complete ? 1 : 0;
    if (d_blocks.empty())
        return now;
    // Blocks that are not the last differ by at most one source packet.
    const std::int64_t unheard = std::int64_t{ d_blocks.rbegin()->first.first } + 1 -
                                 now.blocks - std::ssize(d_blocks);
    now.packets_needed +=
        std::max<std::int64_t>(unheard, 0) * std::max(1, d_largest_block - 1);
    if (const auto& [key, block] = *d_blocks.begin(); key.first == now.blocks)
        now.block_progress = std::min(1.0, 1.0 * block.packets / key.second);
    return now;
}

void file_assembler::rest()
{
    for (auto& [key, block] : d_blocks) {
        if (key.first - d_progress.blocks >= block_window)
            break;
        if (block.solver && block.solver->solved)
            block.packets_tried = 0;
        block.solver.reset();
    }
    d_log.rest();
}

} // namespace gr::iterlink
