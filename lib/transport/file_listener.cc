// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/file_listener.h"

#include <algorithm>

namespace gr::iterlink {

std::vector<std::uint8_t> file_listener::add(std::span<const std::uint8_t> packets,
                                             int payload_bytes,
                                             fountain_method method)
{
    const int bytes = packet_header::bytes + payload_bytes;
    if (progress().blocks == 0 && !packets.empty()) {
        const auto found = std::find_if(
            d_receivers.begin(), d_receivers.end(),
            [&](const file_receiver& each) { return each.packet_bytes() == bytes; });
        if (found != d_receivers.end())
            d_receivers.splice(d_receivers.begin(), d_receivers, found);
        else
            d_receivers.emplace_front(payload_bytes, method);
        if (d_receivers.size() > most_packet_sizes)
            d_receivers.pop_back();
    }
    std::vector<std::uint8_t> file;
    for (; !packets.empty() && d_receivers.front().packet_bytes() == bytes;
         packets = packets.subspan(bytes))
        d_receivers.front().add(packets.first(bytes), file);
    return file;
}

} // namespace gr::iterlink
