// SPDX-License-Identifier: GPL-3.0-or-later
// Turbo codes: two recursive systematic convolutional (RSC) encoders in parallel, the
// second behind an interleaver (Berrou, Glavieux and Thitimajshima, "Near Shannon Limit
// Error-Correcting Coding and Decoding: Turbo-Codes"). Both trellises are terminated.
//
// Each function throws std::invalid_argument for a size or a rate that its code does not
// have, and names the nearest ones.
#pragma once

#include <gnuradio/iterlink/coding/rate_matched_code.h>
#include <gnuradio/iterlink/coding/trellis/bcjr.h>

namespace gr::iterlink {

//! How a turbo code is decoded.
struct turbo_config {
    //! The most in one siso::update(), 1 to limits::passes. Each runs both decoders, and
    //! an update resumes from the one before, until reset().
    int iterations = 20;
    //! max_log scales the extrinsic LLRs by 0.75.
    bcjr_algorithm algorithm = bcjr_algorithm::automatic;
    //! Ends a word when its CRC holds. One without a CRC ends when both decoders agree on
    //! every bit, with an a posteriori |LLR| above 10.
    bool stop_early = true;
    //! The words in a frame, 1 to 4096. Short words are decoded side by side.
    int codewords = 1;
};

//! The circular-buffer rate matching of 3GPP TS 36.212, 5.1.4.1.
struct turbo_rate_matching {
    /*!
     * The bits that one transmission sends of a word. A first transmission, of version 0,
     * has a rate of at most 0.93. With 0 the whole word is sent as it is encoded: the
     * data bit and both parity bits of each step, and then the tail of each encoder.
     */
    int coded_bits = 0;
    //! 1 to 16 transmissions, each of a version from 0 to 3. The coded frame holds one
    //! transmission of all its words after the other.
    std::vector<int> redundancy_versions{ 0 };
};

/*!
 * A turbo code of any length, with a spread (S-random) interleaver.
 *
 * \param feedback The feedback polynomial as in trellis::rsc(), 03 to 0177.
 * \param forward The feed-forward polynomial, which differs from it and is no longer.
 * \param data_bits In a word, at least 1. A frame has at most limits::coded_bits before
 *     and after rate matching.
 */
ITERLINK_API rate_matched_code::sptr turbo_code(int feedback,
                                                int forward,
                                                int data_bits,
                                                const turbo_rate_matching& matching = {},
                                                const turbo_config& config = {});

/*!
 * The turbo code of LTE (3GPP TS 36.212, 5.1.3.2).
 *
 * \param block_bits One of lte_turbo_sizes().
 * \param crc Whether the last 24 of those bits are the code block's CRC, gCRC24B. The
 *     code appends it, so that a word has 24 data bits fewer.
 */
ITERLINK_API rate_matched_code::sptr
lte_turbo_code(int block_bits,
               const turbo_rate_matching& matching = {},
               const turbo_config& config = {},
               bool crc = false);

//! The 188 sizes of an LTE code block, from 40 to 6144 bits.
ITERLINK_API std::vector<int> lte_turbo_sizes();

/*!
 * The turbo code of CCSDS 131.0-B, without the sync marker and the randomiser. A word has
 * (data_bits + 4) x inverse_rate bits.
 *
 * \param data_bits 1784, 3568, 7136 or 8920.
 * \param inverse_rate 2, 3, 4 or 6.
 */
ITERLINK_API rate_matched_code::sptr
ccsds_turbo_code(int data_bits, int inverse_rate = 3, const turbo_config& config = {});

} // namespace gr::iterlink
