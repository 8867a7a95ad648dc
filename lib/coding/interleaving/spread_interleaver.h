// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>

namespace gr::iterlink {

/*!
 * For the output of a repetition code. It keeps a bit's copies apart, and lets two bits
 * be neighbours only once. Those short cycles would give a repeat-accumulate code its
 * error floor.
 */
interleaver spread_copies(int bits, int copies, std::uint64_t seed);

} // namespace gr::iterlink
