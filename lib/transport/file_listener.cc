// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/file_listener.h"

#include <algorithm>

namespace gr::iterlink {

std::vector<std::uint8_t> file_listener::add(const burst_contents& burst)
{
    std::vector<std::uint8_t> file;
    if (!burst.refusal.empty()) {
        ++d_counts.skipped;
        d_counts.skip_cause = burst.refusal;
        return file;
    }
    const int bytes = packet_header::bytes + burst.payload_bytes;
    d_counts.link = burst.link;
    d_counts.frames += burst.frames;
    d_counts.passes += burst.passes;
    d_counts.packets_seen += burst.packets_seen;
    d_counts.packets_kept += std::ssize(burst.packets) / bytes;

    if (progress().blocks == 0 && !burst.packets.empty()) {
        const auto found = std::find_if(
            d_receivers.begin(), d_receivers.end(),
            [&](const file_receiver& each) { return each.packet_bytes() == bytes; });
        if (found != d_receivers.end())
            d_receivers.splice(d_receivers.begin(), d_receivers, found);
        else
            d_receivers.emplace_front(burst.payload_bytes, burst.lt_method);
        if (d_receivers.size() > most_packet_sizes)
            d_receivers.pop_back();
    }
    for (std::span packets = burst.packets;
         !packets.empty() && d_receivers.front().packet_bytes() == bytes;
         packets = packets.subspan(bytes))
        d_receivers.front().add(packets.first(bytes), file);
    return file;
}

} // namespace gr::iterlink
