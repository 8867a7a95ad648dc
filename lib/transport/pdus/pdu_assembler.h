// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/pdus/records.h"

#include <deque>
#include <list>
#include <set>
#include <tuple>

namespace gr::iterlink {

struct arrived_pdu {
    pdu_id id;
    byte_string data;
};

struct pdu_counts {
    std::int64_t delivered = 0;
    std::int64_t lost = 0;    //!< gaps in a sender's numbering
    std::int64_t repeats = 0; //!< that had been delivered before
    std::int64_t newer = 0;   //!< records of a later version
    std::int64_t foreign = 0; //!< records of another service
};

//! Joins pieces, and gives each complete PDU of one service once. Its memory is bounded.
class pdu_assembler
{
public:
    explicit pdu_assembler(pdu_service service) : d_service(service) {}

    //! A `second_reading` is the receiver's own, so its repeats are not counted.
    std::vector<arrived_pdu> add(const found_records& found, bool second_reading = false);
    //! From here on, it takes a repeat for a new PDU.
    void forget_delivered();

    const pdu_counts& counts() const { return d_counts; }

private:
    struct sender_state {
        std::uint16_t sender;
        std::optional<std::uint32_t> next_sequence{};
        //! The sequence number and the CRC of the PDU that `pieces` begin.
        std::pair<std::uint32_t, std::uint32_t> unfinished{};
        byte_string pieces{};
    };
    using fingerprint = std::tuple<std::uint16_t, std::uint32_t, std::uint32_t>;

    sender_state& state_of(std::uint16_t sender);
    static std::optional<byte_string> complete(const pdu_record& record,
                                               sender_state& state);
    bool is_new(const fingerprint& pdu);
    void count_gap(std::uint32_t sequence, sender_state& state);

    pdu_service d_service;
    std::list<sender_state> d_senders; //!< the one heard last comes first
    std::set<fingerprint> d_delivered;
    std::deque<fingerprint> d_delivery_order;
    pdu_counts d_counts;
};

} // namespace gr::iterlink
