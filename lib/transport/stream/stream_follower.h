// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/pdus/pdu_assembler.h"
#include "transport/stream/stream_decoder.h"

#include <list>

namespace gr::iterlink {

struct follower_counts : stream_counts {
    std::int64_t unusable_packets = 0; //!< of a later version, or malformed
    std::int64_t cut_streams = 0;   //!< that fell silent without their end, and were left
    std::int64_t other_packets = 0; //!< of senders that it did not follow
    std::optional<std::uint16_t> sender{}; //!< the one that it follows, or followed last
    std::optional<std::uint16_t> other_sender{}; //!< the last of the others
};

/*!
 * Gives the blocks of one sender, whoever else is on the air. It follows the first to
 * complete a block.
 *
 * Every sender draws a new number when it starts, so a restart looks like a second
 * sender. The difference is that the old one is never heard again. So a newcomer's blocks
 * are held back until the old sender is either heard, or has been silent for too long.
 *
 * Times are in seconds of the air.
 */
class stream_follower
{
public:
    //! With `only_one`, it never turns to a sender that has been on the air beside its
    //! own.
    explicit stream_follower(bool only_one) : d_only_one(only_one) {}

    //! These give the blocks that have become due.
    std::vector<stream_chunk> add(const arrived_pdu& pdu, double now);
    std::vector<stream_chunk> wait_until(double now);
    std::vector<stream_chunk> finish();

    follower_counts counts() const;

private:
    struct sender_state {
        std::uint16_t number;
        double first_heard;
        double last_heard = 0;
        std::uint32_t block = 0; //!< the latest
        double block_began = 0;
        double longest_block = 0; //!< in seconds
        bool is_rival = false; //!< whether it has been on the air beside the followed one
        std::optional<std::uint32_t> left_at{}; //!< its block when another took its place
        stream_decoder decoder{};
        std::vector<stream_chunk> held{};
        std::int64_t packets = 0; //!< that have gone into those and the decoder
    };

    sender_state& state_of(std::uint16_t sender, double now);
    void dismiss(sender_state& other);
    bool should_follow(const sender_state& other, double now) const;
    void follow(std::list<sender_state>::iterator next,
                double now,
                std::vector<stream_chunk>& due);

    bool d_only_one;
    std::optional<sender_state> d_followed;
    std::list<sender_state> d_others; //!< in the order in which they appeared
    follower_counts d_totals;         //!< without the followed sender's
};

} // namespace gr::iterlink
