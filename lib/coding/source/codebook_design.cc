// SPDX-License-Identifier: GPL-3.0-or-later
// Designs Huffman codes and reversible variable-length codes for given symbol counts.
#include "util/checks.h"

#include <gnuradio/iterlink/coding/source/variable_length_code.h>
#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>

namespace gr::iterlink {
namespace {

using codebook = std::vector<std::string>;

std::vector<double> probabilities_of(std::vector<double> counts)
{
    in_range("the number of counts", counts.size(), 1,
             variable_length_code::most_symbols);
    double total = 0;
    for (const double count : counts)
        total += in_range("each of counts", count, 0, 1e300);
    if (total == 0)
        refuse("counts must not all be 0");
    for (double& count : counts)
        count /= total;
    return counts;
}

//! The symbols that occur, the most probable first.
std::vector<int> ranked_symbols(const std::vector<double>& probabilities)
{
    std::vector<int> symbols(probabilities.size());
    std::iota(symbols.begin(), symbols.end(), 0);
    std::erase_if(symbols, [&](int symbol) { return probabilities[symbol] == 0; });
    std::stable_sort(symbols.begin(), symbols.end(),
                     [&](int a, int b) { return probabilities[a] > probabilities[b]; });
    return symbols;
}

/*!
 * Gives each symbol the first word of at least its wanted length that has no earlier
 * codeword as a prefix or a suffix. With a `distance` of 2, the word must also differ in
 * two bits from each earlier codeword of its length. Returns nothing if the words or the
 * trellis's states run out.
 */
std::optional<codebook> reversible_words(const std::vector<int>& wanted_lengths,
                                         int distance)
{
    constexpr int max_length = 18;
    enum : std::uint8_t {
        has_prefix = 1,
        has_suffix = 2,
        taken = has_prefix | has_suffix,
        too_close = 4
    };
    codebook words;
    std::vector<std::uint8_t> shorter{ 0 };
    for (int length = 1; length <= max_length && words.size() < wanted_lengths.size();
         ++length) {
        std::vector<std::uint8_t> marks(2 * shorter.size());
        for (std::size_t word = 0; word < marks.size(); ++word) {
            marks[word] |= (shorter[word / 2] & has_prefix) |
                           (shorter[word & (shorter.size() - 1)] & has_suffix);
            if (marks[word] != 0 || words.size() == wanted_lengths.size() ||
                wanted_lengths[words.size()] > length)
                continue;
            words.push_back(fmt::format("{:0{}b}", word, length));
            marks[word] = taken;
            for (int bit = 0; bit < length && distance == 2; ++bit)
                marks[word ^ 1U << bit] |= too_close;
        }
        shorter.swap(marks);
    }
    std::map<std::string_view, bool> nodes;
    for (const std::string_view word : words)
        for (std::size_t length = 0; length < word.size(); ++length)
            nodes[word.substr(0, length)] = true;
    return words.size() == wanted_lengths.size() && nodes.size() <= limits::trellis_states
               ? std::optional(words)
               : std::nullopt;
}

} // namespace

variable_length_code variable_length_code::huffman(const std::vector<double>& counts)
{
    const std::vector<double> probabilities = probabilities_of(counts);
    // Equal keys stay in the order of insertion, so every machine breaks ties alike.
    std::multimap<double, std::vector<int>> subtrees;
    for (const int symbol : ranked_symbols(probabilities))
        subtrees.emplace(probabilities[symbol], std::vector{ symbol });
    codebook words(counts.size());
    do {
        std::pair<double, std::vector<int>> merged;
        for (char bit = '0'; bit <= '1' && !subtrees.empty(); ++bit) {
            const auto rarest = subtrees.extract(subtrees.begin());
            merged.first += rarest.key();
            for (const int symbol : rarest.mapped()) {
                words[symbol] = bit + words[symbol];
                merged.second.push_back(symbol);
            }
        }
        subtrees.insert(merged);
    } while (subtrees.size() > 1);
    return { words, probabilities };
}

// Short codewords early on use up the room for later ones, so this tries many offsets
// from the ideal lengths -log2(p), and several limits on them. The last attempt gives all
// codewords one length, which always fits.
variable_length_code variable_length_code::reversible(const std::vector<double>& counts,
                                                      int distance)
{
    in_range("distance", distance, 1, 2);
    const std::vector<double> probabilities = probabilities_of(counts);
    const std::vector<int> symbols = ranked_symbols(probabilities);
    std::optional<variable_length_code> best;
    const auto consider = [&](double offset, int shortest, int longest) {
        std::vector<int> lengths(symbols.size());
        std::transform(symbols.begin(), symbols.end(), lengths.begin(), [&](int symbol) {
            return std::clamp(
                static_cast<int>(std::ceil(offset - std::log2(probabilities[symbol]))),
                shortest, longest);
        });
        const auto ranked = reversible_words(lengths, distance);
        if (!ranked)
            return;
        codebook words(counts.size());
        for (std::size_t rank = 0; rank < symbols.size(); ++rank)
            words[symbols[rank]] = (*ranked)[rank];
        variable_length_code code(words, probabilities);
        if (!best || code.mean_length() < best->mean_length())
            best = std::move(code);
    };
    const int uniform =
        static_cast<int>(std::ceil(std::log2(symbols.size()))) + distance - 1;
    for (int eighths = -12; eighths <= 24; ++eighths)
        for (const int longest : { uniform + 1, uniform + 4 })
            consider(eighths / 8.0, 1, longest);
    consider(0, uniform, uniform);
    return best.value(); // NOLINT(bugprone-unchecked-optional-access)
}

} // namespace gr::iterlink
