// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/devices/radio_tags.h"
#include "radio/station/transmit_ledger.h"

#include <functional>

namespace gr::iterlink {

//! From a USRP sink's port `async_msgs`. Throws std::logic_error for any other message.
sink_event sink_event_of(const pmt::pmt_t& message);

//! Gives a block the port `async_msgs`. Any other message there is logged and dropped.
void on_sink_events(gr::block& owner, std::function<void(const sink_event&)> take);

} // namespace gr::iterlink
