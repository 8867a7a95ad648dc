// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/demap.h"

#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

//! The observations grow with the SNR, so it is limited to this power ratio. Beyond it
//! they would only lose precision.
inline constexpr float highest_snr = 1e4F;

/*!
 * The layout of the observations for one group of symbols that are demapped together. Up
 * to a constant, the log-likelihood of the symbols s, at the amplitude of one antenna, is
 *
 *     the sum of Re(z conj(s)) - e |s|^2 over the symbols, plus c Im(conj(s_1) s_2).
 *
 * Here z is 2 / N0 times the matched filter's output, e is the channel's energy over N0,
 * and c is the coupling within a quasi-orthogonal pair.
 *
 * A group holds each symbol's z, then one item of weights if they can affect the LLRs.
 * Its real part is e of the first symbol. Its imaginary part is c for a jointly detected
 * pair, and otherwise e of the last symbol. A single symbol therefore has e twice: the
 * first weighs its real part, and the second its imaginary part.
 */
struct observation_layout {
    explicit observation_layout(const space_time_code& code);

    std::size_t items() const { return symbols + (weighted ? 1 : 0); }

    bool joint_pair;
    std::size_t symbols;
    std::size_t bits;
    bool weighted;
};

simd::point_table point_table_of(const space_time_code& code);

/*!
 * Conventional differential detection of one frame, without knowing the channel, the
 * signal level or the noise variance. `observations` may be the start of the first
 * antenna's frame. Returns the effective SNR: the part of a block that the block before
 * predicts, over the rest. Noise and Doppler both lower it.
 */
double compare_blocks(const constellation& points,
                      antenna_inputs received,
                      std::span<sample> observations);

/*!
 * The table of two nodes that send at once. If `joint`, each bit position of a pair of
 * labels is a two-bit digit: the XOR and the second node's bit. Otherwise the XOR of the
 * labels is in the high bits, and the second node's label in the low bits.
 */
simd::point_table pair_table_of(const constellation& points, bool joint);

} // namespace gr::iterlink
