// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/tunnel/tunnel_packets.h"

#include <deque>

namespace gr::iterlink {

//! The receiving half of selective-repeat ARQ. It gives whole packets, once and in order.
class arq_receiver
{
public:
    //! It starts at the oldest segment that the sender may still send.
    explicit arq_receiver(std::uint32_t oldest) : d_expected(oldest) {}

    //! Appends the packets that this segment releases.
    void add(tunnel_segment segment, std::vector<byte_string>& packets);
    //! Stops waiting for the segments before `oldest`, which the sender has given up.
    void skip_to(std::uint32_t oldest, std::vector<byte_string>& packets);

    //! Whether a sender with this oldest segment can be the one that it knows.
    bool can_follow(std::uint32_t oldest) const;
    segment_receipt received() const;

private:
    void advance(std::vector<byte_string>& packets);
    void release(std::vector<byte_string>& packets);

    std::uint32_t d_expected;
    std::deque<std::optional<tunnel_segment>> d_held; //!< from d_expected on
    std::optional<byte_string> d_unfinished;
};

} // namespace gr::iterlink
