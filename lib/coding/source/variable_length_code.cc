// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/source/variable_length_code.h>

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::iterlink {

variable_length_code::variable_length_code(std::vector<std::string> codewords,
                                           std::vector<double> probabilities)
    : d_codewords(std::move(codewords)),
      d_probabilities(std::move(probabilities)),
      d_tree(1)
{
    in_range("the number of codewords", d_codewords.size(), 1, most_symbols);
    require_size("probabilities", d_probabilities.size(), d_codewords.size());
    double total = 0;
    for (const double probability : d_probabilities)
        total += in_range("each of probabilities", probability, 0, 1);
    // The tolerance accepts 0.333 three times.
    constexpr double rounding = 1.5e-3;
    if (std::abs(total - 1) > rounding)
        refuse("probabilities must sum to 1, not {:g}", total);

    for (int symbol = 0; symbol < std::ssize(d_codewords); ++symbol) {
        d_probabilities[symbol] /= total;
        grow_tree(symbol);
    }
    for (auto& [zero, one] : d_tree) {
        const double both = zero.probability + one.probability;
        for (branch* edge : { &zero, &one })
            edge->probability = both > 0 ? edge->probability / both : 0;
    }
}

void variable_length_code::grow_tree(int symbol)
{
    const std::string& word = d_codewords[symbol];
    if (word.find_first_not_of("01") != std::string::npos ||
        (word.empty() && d_probabilities[symbol] > 0))
        refuse("the codebook's words must be made of 0 and 1, but symbol {} has '{}'",
               symbol, word);
    for (int earlier = 0; earlier < symbol && !word.empty(); ++earlier) {
        const std::string& other = d_codewords[earlier];
        if (!other.empty() && (word.starts_with(other) || other.starts_with(word)))
            refuse("the codebook is not prefix-free: {} (symbol {}) and {} (symbol {}) "
                   "begin alike",
                   other, earlier, word, symbol);
    }
    int node = 0;
    for (std::size_t index = 0; index < word.size(); ++index) {
        const bool last = index + 1 == word.size();
        const int bit = word[index] - '0';
        if (d_tree[node][bit].node == branch::none) {
            d_tree[node][bit] =
                last ? branch{ 0, symbol } : branch{ static_cast<int>(d_tree.size()) };
            d_tree.resize(in_range("the states of the codebook's trellis",
                                   d_tree.size() + (last ? 0 : 1), 1,
                                   limits::trellis_states));
        }
        d_tree[node][bit].probability += d_probabilities[symbol];
        node = d_tree[node][bit].node;
    }
}

variable_length_code variable_length_code::standard()
{
    return { { "00", "11", "010", "101", "0110" }, { 0.33, 0.30, 0.18, 0.10, 0.09 } };
}

double variable_length_code::entropy() const
{
    double bits = 0;
    for (const double probability : d_probabilities)
        bits -= probability > 0 ? probability * std::log2(probability) : 0;
    return bits;
}

double variable_length_code::mean_length() const
{
    return std::inner_product(d_probabilities.begin(), d_probabilities.end(),
                              d_codewords.begin(), 0.0, std::plus(),
                              [](double probability, const std::string& word) {
                                  return probability * word.size();
                              });
}

int variable_length_code::longest() const
{
    return static_cast<int>(
        std::max_element(d_codewords.begin(), d_codewords.end(),
                         [](const auto& a, const auto& b) { return a.size() < b.size(); })
            ->size());
}

const std::string& variable_length_code::codeword(int symbol) const
{
    if (symbol < 0 || symbol >= std::ssize(d_codewords) || d_codewords[symbol].empty())
        refuse("symbol {} is outside the alphabet: the codebook has no word for it",
               symbol);
    return d_codewords[symbol];
}

std::vector<std::uint8_t>
variable_length_code::encode(std::span<const std::uint8_t> symbols) const
{
    std::vector<std::uint8_t> bits;
    for (const std::uint8_t symbol : symbols)
        for (const char bit : codeword(symbol))
            bits.push_back(bit - '0');
    return bits;
}

} // namespace gr::iterlink
