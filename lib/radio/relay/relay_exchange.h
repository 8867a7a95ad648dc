// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/relay/relay_bursts.h"

#include <deque>
#include <utility>

namespace gr::iterlink {

//! A node of a two-way relay. It remembers what it has sent, to take that out of the
//! relay's broadcasts.
class relay_exchange
{
public:
    //! The other node's packets of one burst, back to back, with zeros for each lost one.
    struct answer {
        std::vector<std::uint8_t> packets;
        int kept = 0;
    };

    relay_exchange(const two_way_link& link, bool second);

    std::size_t burst_bytes() const;
    //! The samples for an even slot. It gives up the oldest burst if too many wait.
    std::vector<sample> send(std::vector<std::uint8_t> packets, std::int64_t slot);
    //! It ignores any burst but a broadcast that answers one of its own.
    void receive(const received_burst& burst);
    //! One for each burst that was sent, in their order, as far as they are settled.
    std::vector<answer> take_answers() { return std::exchange(d_answers, {}); }
    void forget() { d_unanswered.clear(); }

private:
    struct sent_burst {
        int number;
        std::vector<std::uint8_t> packets;
    };

    void settle_oldest(const std::vector<std::vector<std::uint8_t>>& both);

    two_way_link d_link;
    bool d_second;
    broadcast_reader d_reader;
    std::deque<sent_burst> d_unanswered;
    std::vector<answer> d_answers;
};

} // namespace gr::iterlink
