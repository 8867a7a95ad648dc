// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/stream/stream_follower.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::iterlink {

std::vector<stream_chunk> stream_follower::add(const arrived_pdu& pdu, double now)
{
    const std::optional<stream_packet> packet = stream_packet::read(pdu.data);
    if (!packet) {
        ++d_totals.unusable_packets;
        return {};
    }
    const bool is_followed = d_followed && d_followed->number == pdu.id.sender;
    sender_state& sender = is_followed ? *d_followed : state_of(pdu.id.sender, now);
    if (sender.left_at && packet->block.number <= *sender.left_at)
        return {};
    if (sender.packets++ == 0 || sender.block != packet->block.number)
        sender.block_began = now;
    sender.block = packet->block.number;
    sender.last_heard = now;
    sender.longest_block = std::max(sender.longest_block, now - sender.block_began);

    // The repair packets behind a stream's end say nothing of a newcomer.
    if (is_followed && !sender.decoder.counts().ended)
        for (sender_state& other : d_others)
            dismiss(other);
    if (sender.is_rival && d_only_one && !is_followed)
        dismiss(sender);
    else if (std::optional<stream_chunk> block = sender.decoder.add(*packet))
        sender.held.push_back(std::move(*block));
    return is_followed ? std::exchange(sender.held, {}) : wait_until(now);
}

stream_follower::sender_state& stream_follower::state_of(std::uint16_t sender, double now)
{
    constexpr std::size_t most_senders = 8;
    for (sender_state& other : d_others)
        if (other.number == sender)
            return other;
    if (d_others.size() == most_senders) {
        const auto stalest = std::min_element(
            d_others.begin(), d_others.end(),
            [](const auto& a, const auto& b) { return a.last_heard < b.last_heard; });
        dismiss(*stalest);
        d_others.erase(stalest);
    }
    return d_others.emplace_back(sender_state{ sender, now });
}

void stream_follower::dismiss(sender_state& other)
{
    other.is_rival = true;
    if (other.packets == 0)
        return;
    d_totals.other_packets += std::exchange(other.packets, 0);
    d_totals.other_sender = other.number;
    other.decoder = {};
    other.held.clear();
}

// Two senders may take turns by whole blocks, so the silence must outlast a few of them.
bool stream_follower::should_follow(const sender_state& other, double now) const
{
    constexpr double least_silence = 2;
    constexpr double silent_blocks = 3;
    constexpr std::size_t most_held_blocks = 256;
    if (other.held.empty())
        return false;
    if (!d_followed)
        return true;
    if (d_followed->decoder.counts().ended)
        return !d_only_one;
    const double block = std::max(d_followed->longest_block, other.longest_block);
    return now > d_followed->last_heard + least_silence + silent_blocks * block ||
           other.held.size() >= most_held_blocks;
}

std::vector<stream_chunk> stream_follower::wait_until(double now)
{
    std::vector<stream_chunk> due;
    for (auto other = d_others.begin(); other != d_others.end();) {
        if (should_follow(*other, now))
            follow(other++, now, due);
        else
            ++other;
    }
    return due;
}

std::vector<stream_chunk> stream_follower::finish()
{
    // A rival's last blocks are not the rest of our stream.
    for (sender_state& other : d_others)
        if (other.is_rival)
            dismiss(other);
    std::vector<stream_chunk> due = wait_until(INFINITY);
    if (!d_followed && !d_others.empty())
        follow(d_others.begin(), INFINITY, due);
    for (sender_state& other : d_others)
        dismiss(other);
    if (d_followed)
        d_followed->decoder.finish();
    return due;
}

void stream_follower::follow(std::list<sender_state>::iterator next,
                             double now,
                             std::vector<stream_chunk>& due)
{
    if (d_followed) {
        d_followed->decoder.finish();
        d_totals = counts();
        d_totals.cut_streams += d_totals.ended ? 0 : 1;
        d_others.push_front({ .number = d_followed->number,
                              .first_heard = d_followed->first_heard,
                              .last_heard = d_followed->last_heard,
                              .left_at = d_followed->block });
    }
    d_followed = std::move(*next);
    d_others.erase(next);
    for (stream_chunk& block : std::exchange(d_followed->held, {}))
        due.push_back(std::move(block));
    for (sender_state& other : d_others)
        if (other.first_heard < d_followed->last_heard)
            dismiss(other);
    // It has the benefit of a whole silence, before the next sender may replace it.
    if (std::isfinite(now))
        d_followed->last_heard = std::max(d_followed->last_heard, now);
}

follower_counts stream_follower::counts() const
{
    follower_counts all = d_totals;
    if (!d_followed)
        return all;
    const stream_counts& own = d_followed->decoder.counts();
    all.first_block = all.blocks == 0 ? own.first_block : all.first_block;
    all.blocks += own.blocks;
    all.lost_blocks += own.lost_blocks;
    all.ended = own.ended;
    all.sender = d_followed->number;
    return all;
}

} // namespace gr::iterlink
