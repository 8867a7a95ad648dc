// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>
#include <gnuradio/iterlink/links/vlc_link.h>

namespace gr::iterlink {

//! The sweep of a source of symbols. Its bits are those of the codewords.
link::sptr make_symbol_link(const vlc_link& parts);

} // namespace gr::iterlink
