// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/two_way_paths.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>
#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

//! Two nodes send random frames at once, and errors are counted in their XOR at a relay.
link::sptr make_uplink(const relay_modem& parts, const two_way_paths& paths);

} // namespace gr::iterlink
