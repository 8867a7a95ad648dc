// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/stream/stream_cutter.h"

#include <algorithm>

namespace gr::iterlink {

void stream_cutter::add_bytes(byte_span bytes, double now)
{
    if (d_plain.empty())
        d_plain_due = now + d_latency;
    d_plain.insert(d_plain.end(), bytes.begin(), bytes.end());
    if (room() == 0)
        d_plain_due = std::min(d_plain_due, now);
}

bool stream_cutter::add_datagram(byte_span datagram, double now)
{
    if (d_queued_bytes >= d_queue_bytes)
        return false;
    d_queued_bytes += 2 + datagram.size();
    if (d_datagram_blocks.empty() ||
        d_datagram_blocks.back().data.size() + 2 + datagram.size() >
            stream_chunk::most_bytes) {
        if (!d_datagram_blocks.empty())
            d_datagram_blocks.back().due = std::min(d_datagram_blocks.back().due, now);
        d_datagram_blocks.push_back({ {}, now + d_latency });
    }
    byte_string& data = d_datagram_blocks.back().data;
    data.push_back(static_cast<std::uint8_t>(datagram.size() >> 8));
    data.push_back(static_cast<std::uint8_t>(datagram.size()));
    data.insert(data.end(), datagram.begin(), datagram.end());
    return true;
}

std::optional<double> stream_cutter::next_due() const
{
    if (d_datagram_blocks.empty())
        return d_plain.empty() ? std::nullopt : std::optional(d_plain_due);
    const double due = d_datagram_blocks.front().due;
    return d_plain.empty() ? due : std::min(due, d_plain_due);
}

stream_chunk stream_cutter::cut(double now, bool ended)
{
    stream_chunk block;
    if (!d_datagram_blocks.empty() && d_datagram_blocks.front().due == next_due()) {
        block = { std::move(d_datagram_blocks.front().data), true };
        d_datagram_blocks.pop_front();
        d_queued_bytes -= block.data.size();
    } else {
        const auto end =
            d_plain.begin() +
            static_cast<std::ptrdiff_t>(ended ? d_plain.size() : plain_bytes_to_cut());
        block.data.assign(d_plain.begin(), end);
        d_plain.erase(d_plain.begin(), end);
        d_plain_due = now + d_latency;
    }
    block.is_last = ended && !next_due();
    return block;
}

// A transport stream has a sync byte at the start of every packet. It takes three to
// recognise one, so that no text is held back.
std::size_t stream_cutter::plain_bytes_to_cut()
{
    constexpr std::size_t packet_bytes = 188;
    constexpr std::uint8_t sync_byte = 0x47;
    for (std::size_t first = 0; first < std::min(packet_bytes, d_plain.size()); ++first) {
        std::size_t next = first;
        while (next < d_plain.size() && d_plain[next] == sync_byte)
            next += packet_bytes;
        const std::size_t whole = (d_plain.size() - first) / packet_bytes;
        if (next >= d_plain.size() &&
            whole >= (d_is_transport_stream && first == 0 ? 1 : 3)) {
            d_is_transport_stream = true;
            return first + whole * packet_bytes;
        }
    }
    d_is_transport_stream = false;
    return d_plain.size();
}

} // namespace gr::iterlink
