// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/receiving/block_solver.h"

#include "coding/fountain/packet_checks.h"

namespace gr::iterlink {

block_solver::block_solver(const fountain_code& code, fountain_method method)
    : d_code(code),
      d_method(method),
      d_decoder(code, method)
{
}

void block_solver::add(std::uint32_t index, std::span<const std::uint8_t> payload)
{
    constexpr int most_spare_packets = 1024;
    const int taken = d_decoder.packets_taken();
    const bool complete = d_decoder.add(index, payload);
    if (d_decoder.packets_taken() == taken)
        return;
    d_indices.push_back(index);
    d_payloads.insert(d_payloads.end(), payload.begin(), payload.end());
    if (complete) {
        solved = source_block::read(d_decoder.source());
        if (!solved)
            begin_again();
    } else if (taken + 1 == d_next_search && taken < most_spare_packets) {
        leave_out_wrong_packets();
        d_next_search += std::max(4, d_next_search / 4);
    }
}

void block_solver::begin_again()
{
    const std::ptrdiff_t kept = d_decoder.packets_taken();
    d_indices.erase(d_indices.begin(), d_indices.end() - kept);
    d_payloads.erase(d_payloads.begin(), d_payloads.end() - kept * d_code.packet_bytes);
    d_decoder = fountain_decoder(d_code, d_method);
    d_next_search = 4;
    ++d_hash_failures;
}

void block_solver::leave_out_wrong_packets()
{
    const std::size_t bytes = d_code.packet_bytes;
    fountain_decoder decoder(d_code);
    for (const std::size_t index : order_by_reliability(d_code, d_indices, d_payloads))
        decoder.add(d_indices[index],
                    std::span(d_payloads).subspan(index * bytes, bytes));
    solved = source_block::read(decoder.source());
}

} // namespace gr::iterlink
