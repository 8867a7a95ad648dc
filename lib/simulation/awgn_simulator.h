// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

/*!
 * A simulator that keeps its frames side by side from the source to the error count.
 *
 * In additive white Gaussian noise (AWGN), BPSK and Gray QPSK give each coded bit a real
 * dimension of its own. The demapper is then a multiplication, and the interleaver has no
 * effect on independent noise, so one kernel takes the encoder's bits to the decoder's
 * LLRs. It is null for any other modem, for more than one pass, and for a code that has
 * no batch decoder.
 */
std::unique_ptr<simulator> make_awgn_simulator(const modem& parts);

} // namespace gr::iterlink
