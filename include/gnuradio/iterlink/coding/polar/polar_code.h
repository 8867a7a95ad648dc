// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

namespace gr::iterlink {

/*!
 * The uplink polar code of 5G New Radio (3GPP TS 38.212, 6.3.1), with its segmentation,
 * cyclic redundancy check (CRC), parity checks, rate matching and interleaver.
 *
 * It is decoded by CRC-aided successive cancellation with a list (Tal and Vardy, "List
 * Decoding of Polar Codes"). That gives only decisions, so nothing can be fed back. Their
 * LLRs have the largest magnitude if the CRC holds, and a magnitude of 1 otherwise.
 *
 * \param coded_bits At most 8192 for each of the one or two segments.
 * \param data_bits From 12 to 1706, without the CRC.
 * \param list The most paths, from 1 to 32. A word first gets 1 and then 8, and the
 *     next size only if no path passes the CRC.
 * \param codewords The words in a frame, one after another.
 */
ITERLINK_API channel_code::sptr
nr_polar_code(int coded_bits, int data_bits, int list = 8, int codewords = 1);

} // namespace gr::iterlink
