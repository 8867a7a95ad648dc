// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/devices/sink_events.h"

namespace gr::iterlink {

sink_event sink_event_of(const pmt::pmt_t& message)
{
    const auto field = [&](const char* name) {
        return pmt::dict_ref(pmt::cdr(message), pmt::intern(name), pmt::PMT_NIL);
    };
    const auto has = [&](const char* code) {
        return pmt::list_has(field("event_code"), pmt::intern(code));
    };
    sink_event event{ has("underflow") || has("underflow_in_packet"), has("time_error") };
    if (!pmt::is_null(field("channel")))
        event.channel = pmt::to_uint64(field("channel"));
    if (!pmt::is_null(field("time_spec")))
        event.time = seconds_of(field("time_spec"));
    return event;
}

void on_sink_events(gr::block& owner, std::function<void(const sink_event&)> take)
{
    const pmt::pmt_t port = pmt::intern("async_msgs");
    owner.message_port_register_in(port);
    owner.set_msg_handler(
        port, [&owner, take = std::move(take)](const pmt::pmt_t& message) {
            try {
                take(sink_event_of(message));
            } catch (const std::logic_error&) {
                gr::logger(owner.name()).warn("dropped a message that is not a USRP's");
            }
        });
}

} // namespace gr::iterlink
