// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>
#include <gnuradio/iterlink/iteration/modem.h>

namespace gr::iterlink {

//! The sweep of any modem, on random bits.
ITERLINK_API link::sptr make_bit_link(const modem& parts);

} // namespace gr::iterlink
