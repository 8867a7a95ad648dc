// SPDX-License-Identifier: GPL-3.0-or-later
// The low-density parity-check (LDPC) codes of 5G New Radio (NR), from 3GPP TS 38.212.
// The circular buffer is never limited, and the bits are not scrambled.
//
// Each function throws std::invalid_argument for a size or a rate that the standard does
// not have, and names the nearest ones.
#pragma once

#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>
#include <gnuradio/iterlink/coding/rate_matched_code.h>

namespace gr::iterlink {

//! How a word or a transport block is sent (clause 5.4.2).
struct nr_rate_matching {
    //! 1 to 16 transmissions, each of a version from 0 to 3. The coded frame holds one
    //! transmission of all its words after the other.
    std::vector<int> redundancy_versions{ 0 };
    //! Qm of the bit interleaver: 1, 2, 4, 6, 8 or 10. With 1 it changes nothing.
    int bits_per_symbol = 1;
    /*!
     * 1 or 2, or 0 for the standard's choice by the size and the rate (clause 7.2.2). A
     * retransmission of another length must be given the graph of the first transmission.
     */
    int base_graph = 0;
};

//! The standard's choice for so many payload bits at this rate, from 0 to 1.
ITERLINK_API int nr_base_graph_for(int data_bits, double rate);

/*!
 * One code block without a CRC (clause 5.3.2). The lifting size and the filler bits
 * follow from the sizes.
 *
 * \param coded_bits Of one transmission of a word, a multiple of bits_per_symbol. A first
 *     transmission, of version 0, has a rate of at most 0.95.
 * \param data_bits Of a word: 1 to 8448 on base graph 1, and to 3840 on base graph 2.
 * \param config Its `data_bits` is replaced by the argument above.
 */
ITERLINK_API rate_matched_code::sptr nr_ldpc_code(int coded_bits,
                                                  int data_bits,
                                                  const nr_rate_matching& matching = {},
                                                  ldpc_config config = {});

/*!
 * A transport block (clause 7.2): its CRC, segmentation into code blocks with a CRC each,
 * LDPC coding, rate matching and bit interleaving. The decoder's report() tells whether
 * every CRC holds. A code block stops early on its parity checks, or on a 24-bit CRC.
 * \param coded_bits G, a multiple of layers x bits_per_symbol, with the same highest
 *     rate.
 * \param data_bits A, at least 1. With its CRCs it must fill equal code blocks, as all
 *     the sizes of TS 38.214 do.
 * \param config Its `data_bits` and `codewords` follow from the sizes.
 * \param layers The transmission layers, 1 to 4.
 */
ITERLINK_API rate_matched_code::sptr
nr_transport_block(int coded_bits,
                   int data_bits,
                   const nr_rate_matching& matching = {},
                   ldpc_config config = {},
                   int layers = 1);

//! The 51 lifting sizes, from 2 to 384.
ITERLINK_API std::vector<int> nr_lifting_sizes();

//! Base graph 1 or 2 at one of those sizes, with its first two columns punctured.
ITERLINK_API qc_matrix nr_base_graph(int base_graph, int lifting);

} // namespace gr::iterlink
