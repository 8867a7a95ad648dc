// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/two_way_paths.h>
#include <gnuradio/iterlink/simulation/link.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>

//! Physical-layer network coding: a relay decodes the XOR of two nodes that send at once.
namespace gr::iterlink::pnc {

link_type type();

relay_modem modem_of(const settings& chosen);
two_way_paths paths_of(const settings& chosen);

} // namespace gr::iterlink::pnc
