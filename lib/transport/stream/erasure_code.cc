// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/stream/erasure_code.h"

#include "util/checks.h"

#include <isa-l/erasure_code.h>

namespace gr::iterlink::erasure_code {
namespace {

byte_string generator(int sources, int packets)
{
    byte_string rows(std::size_t{ 1 } * sources * packets);
    gf_gen_cauchy1_matrix(rows.data(), packets, sources);
    return rows;
}

//! Each output is the sum of the inputs, weighted by one row.
void multiply(std::uint8_t* rows,
              std::vector<std::uint8_t*> inputs,
              std::vector<std::uint8_t*> outputs,
              std::size_t packet_bytes)
{
    const auto columns = static_cast<int>(inputs.size());
    const auto count = static_cast<int>(outputs.size());
    byte_string tables(32 * inputs.size() * outputs.size());
    ec_init_tables(columns, count, rows, tables.data());
    ec_encode_data(static_cast<int>(packet_bytes), columns, count, tables.data(),
                   inputs.data(), outputs.data());
}

std::vector<std::uint8_t*> packets_in(byte_string& block, std::size_t packet_bytes)
{
    std::vector<std::uint8_t*> starts;
    for (std::size_t first = 0; first < block.size(); first += packet_bytes)
        starts.push_back(&block[first]);
    return starts;
}

} // namespace

std::vector<byte_string> repair(byte_string block, std::size_t packet_bytes, int count)
{
    const auto sources = static_cast<int>(block.size() / packet_bytes);
    std::vector<byte_string> packets(
        in_range("the repair packets of a block", count, 0, most_packets - sources),
        byte_string(packet_bytes));
    std::vector<std::uint8_t*> outputs;
    outputs.reserve(packets.size());
    for (byte_string& packet : packets)
        outputs.push_back(packet.data());
    if (count > 0)
        multiply(
            &generator(sources, sources + count)[std::size_t{ 1 } * sources * sources],
            packets_in(block, packet_bytes), outputs, packet_bytes);
    return packets;
}

byte_string recover(std::map<int, byte_string> packets)
{
    const auto sources = static_cast<int>(packets.size());
    const std::size_t packet_bytes = packets.begin()->second.size();
    const byte_string all_rows = generator(sources, packets.rbegin()->first + 1);
    byte_string rows;
    std::vector<std::uint8_t*> inputs;
    for (auto& [index, packet] : packets) {
        const byte_span row =
            byte_span(all_rows).subspan(packets.size() * index, sources);
        rows.insert(rows.end(), row.begin(), row.end());
        inputs.push_back(packet.data());
    }
    // Every square part of a Cauchy matrix is invertible.
    byte_string inverse(rows.size());
    gf_invert_matrix(rows.data(), inverse.data(), sources);
    byte_string block(sources * packet_bytes);
    multiply(inverse.data(), inputs, packets_in(block, packet_bytes), packet_bytes);
    return block;
}

} // namespace gr::iterlink::erasure_code
