// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/packets/pdu_messages.h"

#include "util/checks.h"

namespace gr::iterlink {
namespace {

std::optional<device_seconds> tx_time_of(const pmt::pmt_t& metadata)
try {
    const pmt::pmt_t time =
        pmt::is_dict(metadata)
            ? pmt::dict_ref(metadata, pmt::intern("tx_time"), pmt::PMT_NIL)
            : pmt::PMT_NIL;
    if (pmt::is_null(time))
        return std::nullopt;
    const device_seconds seconds =
        pmt::is_number(time) ? pmt::to_double(time) : seconds_of(time);
    return in_range("tx_time", seconds, 0, 1e12);
} catch (const std::logic_error&) {
    refuse(
        "its tx_time must be seconds from 0 up, or a tuple of whole and fractional ones");
}

} // namespace

pdu_inlet::pdu_inlet(gr::block& owner, taker take, std::function<void()> on_drop)
    : d_owner(owner),
      d_take(std::move(take)),
      d_on_drop(std::move(on_drop)),
      d_log(owner.name())
{
    owner.message_port_register_in(pdus_port());
    owner.set_msg_handler(pdus_port(),
                          [this](const pmt::pmt_t& message) { handle(message); });
}

bool pdu_inlet::senders_have_ended()
{
    if (!d_owner.finished())
        return false;
    while (const pmt::pmt_t message = d_owner.delete_head_nowait(pdus_port()))
        handle(message);
    return true;
}

void pdu_inlet::handle(const pmt::pmt_t& message)
try {
    if (!pmt::is_pair(message) || !pmt::is_u8vector(pmt::cdr(message)))
        refuse("it is not a PDU, which is a pair of a dictionary and a u8vector");
    std::size_t bytes = 0;
    const std::uint8_t* data = pmt::u8vector_elements(pmt::cdr(message), bytes);
    if (bytes > most_pdu_bytes)
        refuse("it has more than {} bytes", most_pdu_bytes);
    if (!d_take({ data, bytes }, tx_time_of(pmt::car(message)))) {
        ++d_dropped;
        log_drop("the queue is full, since PDUs come faster than the link sends them");
    }
} catch (const std::invalid_argument& error) {
    count_refusal(error.what());
}

void pdu_inlet::count_refusal(const std::string& cause)
{
    ++d_refused;
    log_drop(cause);
}

void pdu_inlet::log_drop(const std::string& cause)
{
    if (cause == d_logged_cause && steady_seconds() < d_logged_at + 1)
        return;
    d_logged_cause = cause;
    d_logged_at = steady_seconds();
    d_log.warn("dropped a message: {} ({} so far)", cause, d_dropped + d_refused);
    d_on_drop();
}

} // namespace gr::iterlink
