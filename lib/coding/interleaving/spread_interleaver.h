// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>

namespace gr::iterlink {

/*!
 * A spread interleaver, like an S-random one, for the output of a repetition code. It
 * tries to keep the copies of a bit apart, and to let two bits be neighbours only once,
 * because those short cycles give a repeat-accumulate code its error floor.
 */
interleaver make_spread_interleaver(int bits, int copies, std::uint64_t seed);

} // namespace gr::iterlink
