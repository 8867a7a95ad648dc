// SPDX-License-Identifier: GPL-3.0-or-later
// The input is a script of records, which get valid CRCs that a fuzzer would never find.
// They go to every receiver of PDUs, and so does the input itself.
#include "harness.h"

#include "radio/packets/tunnel_station.h"
#include "transport/stream/stream_follower.h"

using namespace gr::iterlink;

namespace {

byte_string burst_from(std::span<const std::uint8_t>& input)
{
    byte_string data;
    for (std::uint32_t count = 1 + take(input, 1) % 3; count > 0; --count) {
        const std::uint32_t kind = take(input, 1);
        pdu_record record{ { static_cast<pdu_service>(kind & 3),
                             static_cast<std::uint16_t>(kind >> 2 & 3),
                             take(input, 1) } };
        if ((kind & 16) != 0)
            record.piece = { take(input, 1), take(input, 1), take(input, 4) };
        const std::size_t length = take(input, 1);
        record.data = input.first(std::min(length, input.size()));
        input = input.subspan(record.data.size());
        append_record(record, data);
    }
    return data;
}

} // namespace

void try_input(std::span<const std::uint8_t> input)
{
    static const air_link link("bicm",
                               { { "waveform", "ofdm" }, { "burst_symbols", "1" } });
    find_records(input);
    pdu_assembler streams(pdu_service::stream);
    pdu_assembler tunnels(pdu_service::tunnel);
    stream_follower stream(input.size() % 2 == 0);
    std::set<std::uint32_t> announced;
    const auto check = [&](const std::vector<stream_chunk>& blocks) {
        for (const stream_chunk& block : blocks) {
            require(announced.contains(crc32_of(block.data)));
            block.messages();
        }
    };
    tunnel_station station({ .fixed_link = link });
    for (std::int64_t now = 0; !input.empty(); now += 100000) {
        const byte_string data = burst_from(input);
        const found_records records = find_records(data);
        for (const arrived_pdu& pdu : streams.add(records)) {
            if (const auto packet = stream_packet::read(pdu.data))
                announced.insert(packet->block.crc);
            check(stream.add(pdu, 1e-5 * static_cast<double>(now)));
        }
        const pdu_burst_data burst{ { .rx_antennas = 1, .bits_per_slot = 1 } };
        for (const byte_string& packet :
             station.hear(burst, records.damaged, tunnels.add(records), now))
            require(packet.size() <= most_pdu_bytes);
        if (now < 400000) {
            station.offer({ 1, 2, 3 }, now);
            station.next_burst(now);
        }
    }
    check(stream.finish());
}
