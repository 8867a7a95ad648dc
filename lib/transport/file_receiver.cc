// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/file_receiver.h"

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {

file_receiver::file_receiver(int payload_bytes, fountain_method method)
    : d_payload_bytes(in_range("payload_bytes",
                               payload_bytes,
                               1,
                               limits::packet_bits / 8 - packet_header::bytes)),
      d_method(method)
{
}

std::optional<acknowledgement> file_receiver::add(std::span<const std::uint8_t> packet,
                                                  std::vector<std::uint8_t>& file)
{
    require_size("packet", packet.size(), packet_bytes());
    d_progress.packets_used += d_progress.complete ? 0 : 1;
    const auto header = packet_header::read(packet);
    if (!header || header->transfer != d_transfer.value_or(header->transfer) ||
        std::int64_t{ header->source_packets } * d_payload_bytes > limits::block_bytes) {
        ++d_progress.packets_rejected;
        return std::nullopt;
    }

    // Each packet of a finished block is acknowledged again, in case one was lost.
    acknowledgement ack{ header->transfer, header->block, true };
    if (d_progress.complete || header->block < d_progress.blocks)
        return ack;
    held_block& block = hold(*header);
    if (block.solved)
        return ack;
    if (!decode(block, header->index, packet.subspan(packet_header::bytes)))
        return std::nullopt;
    ack.complete = block.solved.has_value();
    if (ack.complete)
        deliver(file);
    return ack;
}

file_receiver::held_block& file_receiver::hold(const packet_header& header)
{
    const auto found =
        std::find_if(d_held.begin(), d_held.end(), [&](const held_block& held) {
            return held.header.transfer == header.transfer &&
                   held.header.block == header.block &&
                   held.header.source_packets == header.source_packets;
        });
    if (found != d_held.end())
        d_held.splice(d_held.begin(), d_held, found);
    else
        d_held.push_front({ header });
    if (d_held.size() > most_blocks) {
        // A sender that goes round the file brings later blocks again before they are
        // needed.
        const auto is_spared =
            [stalest = d_held.back().header.transfer](const held_block& held) {
                return held.header.transfer != stalest;
            };
        d_held.erase(std::min_element(std::next(d_held.begin()), d_held.end(),
                                      [&](const held_block& a, const held_block& b) {
                                          return is_spared(a) != is_spared(b)
                                                     ? is_spared(b)
                                                     : a.header.block > b.header.block;
                                      }));
    }
    return d_held.front();
}

//! Returns whether the packet was new.
bool file_receiver::decode(held_block& block,
                           std::uint32_t index,
                           std::span<const std::uint8_t> payload)
{
    if (!block.solver)
        block.solver.emplace(block.header.code(d_payload_bytes), d_method);
    block_solver& solver = *block.solver;
    const int failures = solver.hash_failures();
    const bool is_new = solver.add(index, payload);
    d_progress.hash_failures += solver.hash_failures() - failures;
    if (block.header.block == d_progress.blocks)
        d_progress.block_progress = solver.progress();
    if (solver.solved || solver.hopeless()) {
        block.solved = std::move(solver.solved);
        block.solver.reset();
    }
    return is_new;
}

void file_receiver::deliver(std::vector<std::uint8_t>& file)
{
    const auto is_next = [&](const held_block& held) {
        return held.solved && held.header.block == d_progress.blocks &&
               held.header.transfer == d_transfer.value_or(held.header.transfer);
    };
    while (!d_progress.complete) {
        const auto next = std::find_if(d_held.begin(), d_held.end(), is_next);
        if (next == d_held.end())
            return;
        const packet_header header = next->header;
        const source_block block = std::move(*next->solved);
        d_held.erase(next);

        // A valid block of another file that shares the transfer number fails here.
        running_hash hash = d_hash;
        hash.add(block.data);
        if (block.offset != static_cast<std::uint64_t>(d_progress.bytes) ||
            block.file_hash != hash.value()) {
            ++d_progress.hash_failures;
            continue;
        }
        d_hash = hash;
        d_transfer = header.transfer;
        file.insert(file.end(), block.data.begin(), block.data.end());
        d_progress.bytes += std::ssize(block.data);
        d_progress.blocks += 1;
        d_progress.source_packets += header.source_packets;
        d_progress.complete = block.last;
        d_progress.block_progress = block.last ? 1 : 0;
    }
}

} // namespace gr::iterlink
