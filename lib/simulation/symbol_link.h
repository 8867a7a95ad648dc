// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/source/vlc_frame.h>
#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

/*!
 * A link that sends a source's random symbols, as frames of a variable-length code. The
 * bits that it counts are those of the codewords, and its symbol errors are edit
 * distances.
 */
link::sptr make_symbol_link(const vlc_frame& frame, const modem& parts);

//! The source's entropy a time slot. The length and the dummy zeros are not counted.
double entropy_per_slot(const vlc_frame& frame, const modem& parts);

} // namespace gr::iterlink
