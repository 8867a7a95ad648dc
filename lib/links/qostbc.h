// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>

/*!
 * Sung, Kim and Lee, "Quasi-Orthogonal STBC with Iterative Decoding in Bit Interleaved
 * Coded Modulation".
 */
namespace gr::iterlink::qostbc {

link_type type();

//! The same link as settings of bicm.
settings as_bicm(const settings& chosen);

} // namespace gr::iterlink::qostbc
