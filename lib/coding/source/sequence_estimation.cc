// SPDX-License-Identifier: GPL-3.0-or-later
// Estimates a variable-length code's symbols from LLRs, and measures the edit distance
// between two sequences of symbols.
#include "coding/llr.h"
#include "util/checks.h"

#include <gnuradio/iterlink/coding/source/variable_length_code.h>

#include <edlib.h>

#include <algorithm>
#include <optional>

namespace gr::iterlink {
namespace {

using branch = variable_length_code::branch;
using code_tree = std::vector<std::array<branch, 2>>;
using sequence = std::vector<std::uint8_t>;

//! Parses the hard decisions. If they form complete codewords, no other sequence agrees
//! better with the LLRs, and the Viterbi search is not needed.
std::optional<sequence> parse_decisions(const code_tree& tree,
                                        std::span<const float> llrs)
{
    sequence symbols(llrs.size());
    std::size_t count = 0;
    int node = 0;
    for (const float llr : llrs) {
        const branch& edge = tree[node][static_cast<std::size_t>(llr > 0)];
        if (edge.node == branch::none)
            return std::nullopt;
        // This avoids a conditional jump, which the processor could not predict.
        symbols[count] = edge.symbol;
        count += static_cast<std::size_t>(edge.node == 0);
        node = edge.node;
    }
    symbols.resize(count);
    return node == 0 ? std::optional(symbols) : std::nullopt;
}

//! The Viterbi algorithm on the bit-level trellis. A path's metric is the sum of the LLRs
//! of its ones. Paths merge only at the root, so it stores one decision per step.
sequence best_sequence(const variable_length_code& code, std::span<const float> llrs)
{
    constexpr double unreached = -1e30;
    const code_tree& tree = code.tree();
    std::vector<double> path_metrics(tree.size(), unreached);
    std::vector<double> next(path_metrics.size());
    path_metrics[0] = 0;
    sequence ending_at(llrs.size());
    for (std::size_t step = 0; step < llrs.size(); ++step) {
        const std::array<double, 2> branch_metrics{ 0, clipped(llrs[step]) };
        next[0] = unreached;
        for (std::size_t node = 0; node < tree.size(); ++node) {
            for (std::size_t bit = 0; bit < 2; ++bit) {
                const branch& edge = tree[node][bit];
                const double metric = path_metrics[node] + branch_metrics[bit];
                if (edge.node > 0) {
                    next[edge.node] = metric;
                } else if (edge.node == 0 && metric > next[0]) {
                    next[0] = metric;
                    ending_at[step] = edge.symbol;
                }
            }
        }
        path_metrics.swap(next);
    }
    sequence symbols;
    for (std::size_t end = llrs.size(); end > 0 && path_metrics[0] > unreached;
         end -= code.codeword(symbols.back()).size())
        symbols.push_back(ending_at[end - 1]);
    std::reverse(symbols.begin(), symbols.end());
    return symbols;
}

} // namespace

sequence variable_length_code::estimate(std::span<const float> llrs) const
{
    auto parsed = parse_decisions(d_tree, llrs);
    return parsed ? std::move(*parsed) : best_sequence(*this, llrs);
}

int levenshtein_distance(std::span<const std::uint8_t> first,
                         std::span<const std::uint8_t> second)
{
    const auto length = [](std::span<const std::uint8_t> symbols) {
        return static_cast<int>(
            in_range("the symbols in a sequence", symbols.size(), 0, 1 << 30));
    };
    if (first.empty() || second.empty())
        return length(first) + length(second);
    if (std::equal(first.begin(), first.end(), second.begin(), second.end()))
        return 0;
    const EdlibAlignResult result =
        edlibAlign(reinterpret_cast<const char*>(first.data()), length(first),
                   reinterpret_cast<const char*>(second.data()), length(second),
                   edlibDefaultAlignConfig());
    edlibFreeAlignResult(result);
    return result.editDistance;
}

} // namespace gr::iterlink
