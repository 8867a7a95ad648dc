// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/pdu_reader.h"

#include "simd/decisions.h"

namespace gr::iterlink {
namespace {

std::vector<checked_packet> checked_packets(byte_span data)
{
    const found_records found = find_records(data);
    std::map<const std::uint8_t*, checked_packet> by_position;
    const auto add = [&](byte_span bytes, bool is_valid) {
        by_position[bytes.data()] = { { bytes.begin(), bytes.end() }, is_valid };
    };
    for (const pdu_record& record : found.records)
        add(record.data, true);
    for (const byte_span invalid : found.invalid)
        add(invalid, false);
    std::vector<checked_packet> packets;
    packets.reserve(by_position.size());
    for (auto& [position, packet] : by_position)
        packets.push_back(std::move(packet));
    return packets;
}

} // namespace

pdu_burst_data
read_pdus(burst_reader& reader, received_burst burst, const tap_choice& taps)
{
    const auto decode = [&](const received_burst& heard, pdu_burst_data& result) {
        const simd::buffer<float> llrs = burst_reader::decode(
            reader.link_of(heard, heard.label, burst_content::pdus), taps, result);
        result.data.resize(llrs.size() / 8);
        simd::decide(std::span(llrs).first(8 * result.data.size()), result.data);
        if (taps.packets)
            result.taps.packets = checked_packets(result.data);
    };
    return read_burst<pdu_burst_data>(std::move(burst), decode);
}

} // namespace gr::iterlink
