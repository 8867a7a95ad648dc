// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/relay/relay_exchange.h"

#include <algorithm>

namespace gr::iterlink {

relay_exchange::relay_exchange(const two_way_link& link, bool second)
    : d_link(link),
      d_second(second),
      d_reader(link)
{
}

std::size_t relay_exchange::burst_bytes() const
{
    return std::size_t{ 1 } * d_link.burst_frames() * d_link.format.packet_bytes();
}

std::vector<sample> relay_exchange::send(std::vector<std::uint8_t> packets,
                                         std::int64_t slot)
{
    // Half the range of burst numbers, so that no two waiting bursts share one.
    if (d_unanswered.size() == burst_label::burst_numbers / 2)
        settle_oldest({});
    const sent_burst& sent = d_unanswered.emplace_back(sent_burst{
        static_cast<int>(slot / 2 % burst_label::burst_numbers), std::move(packets) });
    return uplink_burst(d_link, sent.packets, d_second, sent.number);
}

void relay_exchange::receive(const received_burst& burst)
{
    const auto answered = [&](const sent_burst& sent) {
        return sent.number == burst.label.number;
    };
    if (std::none_of(d_unanswered.begin(), d_unanswered.end(), answered))
        return;
    const auto both = d_reader.read(burst);
    if (both.empty())
        return;
    while (!answered(d_unanswered.front()))
        settle_oldest({});
    settle_oldest(both);
}

void relay_exchange::settle_oldest(const std::vector<std::vector<std::uint8_t>>& both)
{
    const std::vector<std::uint8_t>& own = d_unanswered.front().packets;
    answer& other =
        d_answers.emplace_back(answer{ std::vector<std::uint8_t>(own.size()) });
    for (std::size_t frame = 0; frame < both.size(); ++frame) {
        const std::size_t first = frame * d_link.format.packet_bytes();
        std::transform(both[frame].begin(), both[frame].end(), &own[first],
                       &other.packets[first], std::bit_xor());
        other.kept += both[frame].empty() ? 0 : 1;
    }
    d_unanswered.pop_front();
}

} // namespace gr::iterlink
