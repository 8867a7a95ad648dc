// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/stream/stream_encoder.h"

#include "transport/stream/erasure_code.h"
#include "util/checks.h"

#include <algorithm>
#include <cmath>

namespace gr::iterlink {

stream_encoder::stream_encoder(double redundancy, burst_filler filled)
    : d_redundancy(in_range("a stream's redundancy", redundancy, 0, most_redundancy)),
      d_filled(std::move(filled))
{
}

// Fewer packets would lose a block with a few bursts, and more would pay for more
// preambles. With 12 + 6 and a tenth of the bursts lost, one block in 850 is lost.
std::size_t stream_encoder::packet_bytes_for(std::size_t block_bytes) const
{
    constexpr std::size_t fewest_packets = 12;
    constexpr std::size_t most_packets = 24;
    constexpr std::size_t least_bytes = 200;
    constexpr std::size_t overhead = pdu_record::overhead + stream_packet::overhead;
    const auto rounded_up = [&](std::size_t bytes) {
        return d_filled(bytes + overhead) - overhead;
    };
    std::size_t bytes = rounded_up(std::max(least_bytes, block_bytes / most_packets + 1));
    while (rounded_up(bytes + 1) <= block_bytes / fewest_packets)
        bytes = rounded_up(bytes + 1);
    return std::clamp<std::size_t>(block_bytes, 1,
                                   std::min(bytes, most_pdu_bytes - overhead));
}

std::vector<byte_string> stream_encoder::packets_of(const stream_chunk& block)
{
    const stream_block_header header{
        block.has_datagrams, block.is_last,
        d_number++,          packet_bytes_for(block.data.size()),
        block.data.size(),   crc32_of(block.data)
    };
    const int sources = header.source_packets();
    d_repairs_owed += d_redundancy * sources;
    const auto owed = static_cast<int>(std::lround(d_repairs_owed));
    d_repairs_owed -= owed;
    // A receiver that misses the end waits for ever, so the last block gets more.
    const int fewest_repairs = block.is_last ? 3 : 1;
    const int repairs = d_redundancy > 0 ? std::max(owed, fewest_repairs) : 0;

    byte_string padded = block.data;
    padded.resize(sources * header.packet_bytes);
    std::vector<byte_string> packets;
    packets.reserve(sources + repairs);
    const auto append = [&](byte_span payload) {
        packets.push_back(
            stream_packet{ header, static_cast<int>(packets.size()), payload }.write());
    };
    for (int index = 0; index < sources; ++index)
        append(byte_span(padded).subspan(index * header.packet_bytes,
                                         header.bytes_of_packet(index)));
    for (const byte_string& payload :
         erasure_code::repair(padded, header.packet_bytes, repairs))
        append(payload);
    return packets;
}

} // namespace gr::iterlink
