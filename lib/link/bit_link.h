// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/link/link.h>

namespace gr::iterlink {

//! The link that sends random bits through a modem. A multilevel code's levels count
//! apart.
link::sptr make_bit_link(const modem& parts);

} // namespace gr::iterlink
