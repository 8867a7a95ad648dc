// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

//! A link that sends random bits through the modem and its simulated channel.
ITERLINK_API link::sptr make_bit_link(const modem& parts);

} // namespace gr::iterlink
