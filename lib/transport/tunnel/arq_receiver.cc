// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/tunnel/arq_receiver.h"

#include <utility>

namespace gr::iterlink {

void arq_receiver::add(tunnel_segment segment, std::vector<byte_string>& packets)
{
    const std::uint32_t ahead = segment.number - d_expected;
    if (ahead >= tunnel_window)
        return;
    d_held.resize(std::max<std::size_t>(d_held.size(), ahead + 1));
    d_held[ahead] = std::move(segment);
    release(packets);
}

void arq_receiver::skip_to(std::uint32_t oldest, std::vector<byte_string>& packets)
{
    while (!d_held.empty() && distance_between(d_expected, oldest) > 0)
        advance(packets);
    if (distance_between(d_expected, oldest) > 0) {
        d_expected = oldest;
        d_unfinished.reset();
    }
    release(packets);
}

bool arq_receiver::can_follow(std::uint32_t oldest) const
{
    // A burst that is received twice brings an old report.
    constexpr std::int32_t furthest_behind = 4 * tunnel_window;
    return distance_between(oldest, d_expected) <= furthest_behind;
}

segment_receipt arq_receiver::received() const
{
    segment_receipt all{ d_expected };
    for (const auto& segment : d_held)
        all.held.push_back(segment.has_value());
    return all;
}

void arq_receiver::release(std::vector<byte_string>& packets)
{
    while (!d_held.empty() && d_held.front())
        advance(packets);
}

//! Passes the first segment. If that is missing, so is the packet that it was part of.
void arq_receiver::advance(std::vector<byte_string>& packets)
{
    const std::optional<tunnel_segment> segment = std::move(d_held.front());
    d_held.pop_front();
    ++d_expected;
    if (segment && segment->starts_packet)
        d_unfinished.emplace();
    if (!segment || !d_unfinished ||
        d_unfinished->size() + segment->data.size() > most_pdu_bytes)
        return d_unfinished.reset();
    d_unfinished->insert(d_unfinished->end(), segment->data.begin(), segment->data.end());
    if (segment->ends_packet)
        packets.push_back(*std::exchange(d_unfinished, std::nullopt));
}

} // namespace gr::iterlink
