// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/block_solver.h"

#include "coding/packet_checks.h"

namespace gr::iterlink {

block_solver::block_solver(const fountain_code& code, fountain_method method)
    : d_code(code),
      d_decoder(std::in_place, code, method)
{
}

bool block_solver::add(std::uint32_t index, std::span<const std::uint8_t> payload)
{
    if (!d_seen.insert(index).second)
        return false;
    d_indices.push_back(index);
    d_payloads.insert(d_payloads.end(), payload.begin(), payload.end());
    if (d_decoder && d_decoder->add(index, payload)) {
        solved = source_block::read(d_decoder->source());
        d_decoder.reset();
        d_needed = packets_taken();
        d_next_search = solved ? 0 : 4;
    } else if (spoiled() && packets_taken() == d_needed + d_next_search) {
        search();
        d_next_search += std::max<std::size_t>(4, d_next_search / 4);
    }
    return true;
}

bool block_solver::hopeless() const
{
    // Honest packets never take this long, and memory must stay bounded.
    const std::size_t packets = d_code.source_packets;
    return packets_taken() > 2 * packets + 1000 ||
           d_next_search > std::min<std::size_t>(64 + packets / 4, 1024);
}

void block_solver::search()
{
    const std::size_t bytes = d_code.packet_bytes;
    fountain_decoder decoder(d_code);
    for (const std::size_t place : soundest_first(d_code, d_indices, d_payloads))
        decoder.add(d_indices[place],
                    std::span(d_payloads).subspan(place * bytes, bytes));
    solved = source_block::read(decoder.source());
}

} // namespace gr::iterlink
