// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/devices/radio_tags.h"
#include "transport/pdus/pdu_assembler.h"

#include <functional>

//! GNU Radio's PDU is a pair of a metadata dictionary and a vector of bytes.
namespace gr::iterlink {

inline const pmt::pmt_t& pdus_port()
{
    static const pmt::pmt_t port = pmt::intern("pdus");
    return port;
}

inline pmt::pmt_t pdu_message(const pmt::pmt_t& metadata, byte_span data)
{
    return pmt::cons(metadata, pmt::init_u8vector(data.size(), data.data()));
}

inline pmt::pmt_t numbered_pdu_message(const pmt::pmt_t& metadata, const arrived_pdu& pdu)
{
    return pdu_message(
        dictionary_of({ { "sequence", pdu.id.sequence }, { "sender", pdu.id.sender } },
                      metadata),
        pdu.data);
}

//! A block's input port `pdus`. It logs and counts the messages that it cannot pass on.
class pdu_inlet
{
public:
    //! The time is the metadata's `tx_time`. It returns false if its queue is full.
    using taker = std::function<bool(byte_span, std::optional<device_seconds>)>;

    //! `on_drop` is called when a drop is logged, which is at most once a second.
    pdu_inlet(gr::block& owner, taker take, std::function<void()> on_drop);

    //! The scheduler may end a block whose senders have ended, with their last messages
    //! still unread. This reads them, and returns whether the senders have ended.
    bool senders_have_ended();

    //! For a PDU that has come another way than through the port, and for one that failed
    //! to.
    void handle(const pmt::pmt_t& message);
    void count_refusal(const std::string& cause);

    //! For want of room.
    std::int64_t dropped() const { return d_dropped; }
    //! Messages that are no PDU, or too long.
    std::int64_t refused() const { return d_refused; }

private:
    void log_drop(const std::string& cause);

    gr::block& d_owner;
    taker d_take;
    std::function<void()> d_on_drop;
    gr::logger d_log;
    std::string d_logged_cause;
    double d_logged_at = 0;
    std::int64_t d_dropped = 0;
    std::int64_t d_refused = 0;
};

} // namespace gr::iterlink
