// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace gr::iterlink {

//! A variable-length code (VLC): a prefix-free source code for up to 256 symbols, which
//! are bytes.
class ITERLINK_API variable_length_code
{
public:
    static constexpr int most_symbols = 256;

    //! Where one bit leads from a node of the code's tree. Node 0 is the root.
    struct branch {
        static constexpr int none = -1;
        int node = none;        //!< the next node, or the root where a codeword ends
        int symbol = none;      //!< the symbol whose codeword ends with this bit
        double probability = 0; //!< the probability of this bit, given the node
    };

    /*!
     * \param codewords 1 to 256 codewords as text, such as "010". Their tree may have at
     *     most limits::trellis_states inner nodes. A symbol of probability 0 may have the
     *     empty codeword, and is then outside the alphabet.
     * \param probabilities One for each codeword, 0 to 1. Their sum must be within 0.0015
     *     of 1.
     */
    variable_length_code(std::vector<std::string> codewords,
                         std::vector<double> probabilities);

    //! The default codebook: a reversible code of five symbols, with the codewords 00,
    //! 11, 010, 101 and 0110.
    static variable_length_code standard();

    //! Reads a text or CSV file that has a row for each symbol: its codeword and its
    //! probability.
    static variable_length_code read(const std::string& path);
    /*!
     * The code of the least mean length (Huffman, "A Method for the Construction of
     * Minimum-Redundancy Codes").
     *
     * \param counts How often each of 1 to 256 symbols occurs: at least 0, and not all 0.
     *     A symbol with a count of 0 gets no codeword.
     */
    static variable_length_code huffman(const std::vector<double>& counts);
    /*!
     * A reversible variable-length code (RVLC), in which no codeword is a prefix or a
     * suffix of another. A greedy search makes it short, but not always the shortest.
     *
     * \param counts As for huffman().
     * \param distance The free distance to guarantee, 1 or 2. With 2, any two sequences
     *     of one length differ in at least two bits, which iterative decoding gains from.
     */
    static variable_length_code reversible(const std::vector<double>& counts,
                                           int distance = 2);

    const std::vector<std::string>& codewords() const { return d_codewords; }
    const std::vector<double>& probabilities() const { return d_probabilities; }
    //! The bit-level trellis. Each node is a state, with a branch for the bits 0 and 1.
    const std::vector<std::array<branch, 2>>& tree() const { return d_tree; }
    //! The entropy of the source, in bits per symbol.
    double entropy() const;
    //! The mean length of a codeword, in bits per symbol.
    double mean_length() const;
    //! The length of the longest codeword, in bits.
    int longest() const;

    //! Throws for a symbol outside the alphabet.
    const std::string& codeword(int symbol) const;
    //! Returns the symbols' codewords, one bit per byte.
    std::vector<std::uint8_t> encode(std::span<const std::uint8_t> symbols) const;
    /*!
     * Sequence estimation with the Viterbi algorithm. Returns the symbols whose complete
     * codewords agree best with these a posteriori LLRs, ln P(1)/P(0), one for each bit.
     * The result is empty if no sequence of codewords has that length.
     */
    std::vector<std::uint8_t> estimate(std::span<const float> llrs) const;

private:
    void grow_tree(int symbol);

    std::vector<std::string> d_codewords;
    std::vector<double> d_probabilities;
    std::vector<std::array<branch, 2>> d_tree;
};

//! The fewest insertions, deletions and substitutions that change one sequence into the
//! other. Each holds at most 2^30 symbols.
ITERLINK_API int levenshtein_distance(std::span<const std::uint8_t> first,
                                      std::span<const std::uint8_t> second);

} // namespace gr::iterlink
