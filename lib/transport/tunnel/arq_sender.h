// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/tunnel/tunnel_packets.h"

#include <deque>

namespace gr::iterlink {

struct arq_counts {
    std::int64_t packets = 0; //!< that have been sent at least once
    std::int64_t bytes = 0;   //!< of packets, each counted when it is first sent
    std::int64_t dropped = 0; //!< packets that found the queue full, or grew old in it
    std::int64_t retransmissions = 0; //!< of segments
    std::int64_t abandoned = 0;       //!< segments that were never acknowledged
};

/*!
 * The sending half of selective-repeat automatic repeat request (ARQ), with a bounded
 * number of tries.
 *
 * Bursts arrive in their order or not at all. So a segment is known to be lost as soon as
 * the peer has detected its burst or a later one and does not hold it. That needs no
 * estimate of the round-trip time. Times are seconds on any steady clock.
 */
class arq_sender
{
public:
    static constexpr int most_tries = 8;
    //! How long a packet may wait in the queue, and then a segment for its
    //! acknowledgement.
    static constexpr double lifetime = 1.0;

    explicit arq_sender(std::uint32_t first_number) : d_oldest(first_number) {}

    //! Drops the packet if `queue_bytes` or more are waiting already. Short packets, such
    //! as keystrokes and acknowledgements, get a quarter more.
    void offer(byte_string packet, std::size_t queue_bytes, double now);
    //! Gives up whatever has outlived its lifetime.
    void expire(double now);

    bool has_work() const;
    bool awaits_acknowledgement() const { return !d_window.empty(); }
    std::uint32_t oldest() const { return d_oldest; }

    /*!
     * The segments of the burst with this serial number, the lost ones first. With
     * `overhead` for each they fit into `room` bytes, except that a lost one that is
     * longer goes alone.
     */
    std::vector<tunnel_segment>
    take(std::size_t room, std::size_t overhead, std::int64_t burst, double now);

    //! `last_burst` is the serial number of the last burst that the peer has detected.
    void acknowledge(const segment_receipt& received, std::int64_t last_burst);

    const arq_counts& counts() const { return d_counts; }

private:
    enum class fate { in_flight, lost, settled };

    struct sent_segment {
        tunnel_segment segment;
        double first_sent;
        std::int64_t burst;
        int tries = 1;
        fate state = fate::in_flight;
    };

    struct waiting_packet {
        byte_string data;
        double arrival;
    };

    tunnel_segment cut_segment(std::size_t most_bytes);
    void pop_packet();
    void slide_window();

    std::deque<waiting_packet> d_queue;
    std::size_t d_queue_bytes = 0;
    std::size_t d_cut = 0; //!< the bytes of the first packet that are in segments
    std::deque<sent_segment> d_window;
    std::uint32_t d_oldest; //!< the number of the window's first segment
    arq_counts d_counts;
};

} // namespace gr::iterlink
