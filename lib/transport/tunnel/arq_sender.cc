// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/tunnel/arq_sender.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

//! An empty packet takes memory and time on the air too.
std::size_t queue_cost(const byte_string& packet)
{
    return packet.size() + pdu_record::overhead + tunnel_segment::overhead;
}

} // namespace

void arq_sender::offer(byte_string packet, std::size_t queue_bytes, double now)
{
    constexpr std::size_t short_packet_bytes = 200;
    const std::size_t spare = packet.size() <= short_packet_bytes ? queue_bytes / 4 : 0;
    if (d_queue_bytes >= queue_bytes + spare) {
        ++d_counts.dropped;
        return;
    }
    d_queue_bytes += queue_cost(packet);
    d_queue.push_back({ std::move(packet), now });
}

void arq_sender::expire(double now)
{
    while (!d_queue.empty() && now - d_queue.front().arrival > lifetime) {
        ++d_counts.dropped;
        pop_packet();
    }
    for (sent_segment& sent : d_window) {
        if (now - sent.first_sent <= lifetime)
            break;
        d_counts.abandoned += sent.state == fate::settled ? 0 : 1;
        sent.state = fate::settled;
    }
    slide_window();
}

bool arq_sender::has_work() const
{
    return (!d_queue.empty() && d_window.size() < tunnel_window) ||
           std::any_of(d_window.begin(), d_window.end(),
                       [](const sent_segment& sent) { return sent.state == fate::lost; });
}

std::vector<tunnel_segment>
arq_sender::take(std::size_t room, std::size_t overhead, std::int64_t burst, double now)
{
    // A segment is lost whole, and may have to be sent again in a far slower mode.
    constexpr std::size_t longest_segment = 1500;
    constexpr std::size_t shortest_cut = 64;
    std::vector<tunnel_segment> taken;
    for (sent_segment& sent : d_window) {
        if (sent.state != fate::lost)
            continue;
        const std::size_t bytes = sent.segment.data.size() + overhead;
        if (bytes > room && !taken.empty())
            break;
        room -= std::min(room, bytes);
        sent.burst = burst;
        sent.state = fate::in_flight;
        ++sent.tries;
        ++d_counts.retransmissions;
        taken.push_back(sent.segment);
    }
    while (!d_queue.empty() && d_window.size() < tunnel_window &&
           room >=
               overhead + std::min(shortest_cut, d_queue.front().data.size() - d_cut)) {
        d_queue.front().arrival = now; // a long packet does not expire while it leaves
        taken.push_back(cut_segment(std::min(longest_segment, room - overhead)));
        room -= taken.back().data.size() + overhead;
        d_window.push_back({ taken.back(), now, burst });
    }
    return taken;
}

tunnel_segment arq_sender::cut_segment(std::size_t most_bytes)
{
    const byte_span rest = byte_span(d_queue.front().data).subspan(d_cut);
    const byte_span part = rest.first(std::min(most_bytes, rest.size()));
    tunnel_segment segment{ static_cast<std::uint32_t>(d_oldest + d_window.size()),
                            d_cut == 0, part.size() == rest.size(),
                            byte_string(part.begin(), part.end()) };
    d_cut += part.size();
    d_counts.bytes += std::ssize(part);
    if (segment.ends_packet) {
        ++d_counts.packets;
        pop_packet();
    }
    return segment;
}

void arq_sender::pop_packet()
{
    d_queue_bytes -= queue_cost(d_queue.front().data);
    d_queue.pop_front();
    d_cut = 0;
}

void arq_sender::acknowledge(const segment_receipt& received, std::int64_t last_burst)
{
    for (sent_segment& sent : d_window) {
        const std::int32_t ahead =
            distance_between(received.expected, sent.segment.number);
        if (ahead < 0 || (ahead < std::ssize(received.held) && received.held[ahead])) {
            sent.state = fate::settled;
        } else if (sent.state == fate::in_flight && sent.burst <= last_burst) {
            sent.state = sent.tries < most_tries ? fate::lost : fate::settled;
            d_counts.abandoned += sent.state == fate::settled ? 1 : 0;
        }
    }
    slide_window();
}

void arq_sender::slide_window()
{
    for (; !d_window.empty() && d_window.front().state == fate::settled; ++d_oldest)
        d_window.pop_front();
}

} // namespace gr::iterlink
