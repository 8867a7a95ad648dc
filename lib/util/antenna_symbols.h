// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink {

//! A row of symbols or samples for each antenna, all of one length.
using antenna_symbols = std::vector<std::vector<sample>>;

} // namespace gr::iterlink
