// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace gr::iterlink {

//! A prefix-free source code for up to 256 symbols, which are bytes.
class ITERLINK_API variable_length_code
{
public:
    static constexpr int most_symbols = 256;

    //! Where one bit leads from a node of the code's tree. Node 0 is the root.
    struct branch {
        static constexpr int none = -1;
        int node = none;        //!< the root again where a codeword ends
        int symbol = none;      //!< whose codeword ends here
        double probability = 0; //!< of this bit, at this node
    };

    /*!
     * A codeword is its bits as text, such as "010". A symbol of probability 0 may have
     * the empty codeword, and is then outside the alphabet.
     */
    variable_length_code(std::vector<std::string> codewords,
                         std::vector<double> probabilities);

    //! The reversible code of five symbols that the vlc-cm link has by default.
    static variable_length_code standard();

    //! From a text or CSV file with a row for each symbol: its codeword and its
    //! probability.
    static variable_length_code read(const std::string& path);
    //! The shortest code for these counts of symbols. Those never counted get no
    //! codeword.
    static variable_length_code huffman(const std::vector<double>& counts);
    /*!
     * A short code in which no codeword ends another either. With a `distance` of 2, any
     * two sequences of one length differ in two bits, which is what iterative decoding
     * gains from.
     */
    static variable_length_code reversible(const std::vector<double>& counts,
                                           int distance = 2);

    const std::vector<std::string>& codewords() const { return d_codewords; }
    const std::vector<double>& probabilities() const { return d_probabilities; }
    //! The bit-level trellis: each node is a state.
    const std::vector<std::array<branch, 2>>& tree() const { return d_tree; }
    //! Both are in bits a symbol.
    double entropy() const;
    double mean_length() const;
    int longest() const;

    //! Throws for a symbol outside the alphabet.
    const std::string& codeword(int symbol) const;
    //! One bit a byte.
    std::vector<std::uint8_t> encode(std::span<const std::uint8_t> symbols) const;
    /*!
     * The sequence of whole codewords that agrees best with these posterior LLRs. It is
     * empty if no sequence has their length.
     */
    std::vector<std::uint8_t> estimate(std::span<const float> llrs) const;

private:
    void grow_tree(int symbol);

    std::vector<std::string> d_codewords;
    std::vector<double> d_probabilities;
    std::vector<std::array<branch, 2>> d_tree;
};

//! The fewest insertions, deletions and substitutions that turn one sequence into the
//! other.
ITERLINK_API int levenshtein_distance(std::span<const std::uint8_t> first,
                                      std::span<const std::uint8_t> second);

} // namespace gr::iterlink
