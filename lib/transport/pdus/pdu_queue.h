// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/pdus/records.h"

#include <deque>

namespace gr::iterlink {

//! A sender's number that differs from run to run.
std::uint16_t random_sender();

//! Numbers PDUs, and packs them into bursts in their order.
class pdu_queue
{
public:
    //! A burst must have room for a piece of some use.
    static constexpr std::size_t least_room = 32;

    //! `first` is the identity of the first PDU.
    explicit pdu_queue(const pdu_id& first) : d_next(first) {}

    //! Throws for more than most_pdu_bytes. A PDU with a `time` starts a burst, unless
    //! the PDU before has the same one.
    void push(byte_string pdu, std::optional<long double> time = {});

    bool empty() const { return d_waiting.empty(); }
    //! Of the waiting PDUs and their records' overhead.
    std::size_t bytes() const { return d_bytes; }
    //! The time of the next burst, if it has one.
    std::optional<long double> next_time() const;

    //! The records of the next burst, in at most `room` bytes. A PDU is cut into pieces
    //! only if it would not fit into a burst of its own.
    byte_string take(std::size_t room);

private:
    struct waiting_pdu {
        pdu_id id;
        byte_string data;
        std::optional<long double> time;
        std::size_t sent = 0;
    };

    pdu_id d_next;
    std::deque<waiting_pdu> d_waiting;
    std::size_t d_bytes = 0;
    std::uint32_t d_crc = 0; //!< of the PDU that is being cut
};

} // namespace gr::iterlink
