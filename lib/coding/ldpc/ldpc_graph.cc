// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_graph.h"

#include "coding/stages/rows.h"
#include "util/checks.h"

#include <algorithm>
#include <list>

namespace gr::iterlink {
namespace {

//! Each layer takes the first checks that fit into it.
std::vector<simd::check_layer> layers_of(std::list<std::vector<int>> checks,
                                         std::size_t length)
{
    constexpr std::size_t most_checks = simd::check_layer::most_checks;
    std::vector<simd::check_layer> layers;
    std::vector<std::size_t> latest_layer(length); // of each variable, counted from 1
    std::erase(checks, std::vector<int>());
    while (!checks.empty()) {
        simd::check_layer& layer =
            layers.emplace_back(simd::check_layer{ checks.front().size(), {} });
        auto check = checks.begin();
        for (std::size_t tries = 0;
             check != checks.end() && check->size() == layer.weight &&
             tries < 4 * most_checks && layer.checks() < most_checks;
             ++tries) {
            if (std::ranges::any_of(*check, [&](int variable) {
                    return latest_layer[variable] == layers.size();
                })) {
                ++check;
                continue;
            }
            for (const int variable : *check)
                latest_layer[variable] = layers.size();
            layer.variables.insert(layer.variables.end(), check->begin(), check->end());
            check = checks.erase(check);
        }
    }
    return layers;
}

} // namespace

ldpc_graph::ldpc_graph(const parity_matrix& matrix,
                       const ldpc_config& config,
                       const std::vector<int>& free_columns)
    : config(config),
      length(matrix.columns()),
      sent_runs{ { 0, 0, length } }
{
    choose_data(free_columns, matrix.rows().size());
    // Checks of one degree then follow each other, and fill their layers.
    std::list rows(matrix.rows().begin(), matrix.rows().end());
    rows.sort([](const auto& a, const auto& b) { return a.size() < b.size(); });
    layers = layers_of(std::move(rows), length);
}

ldpc_graph::ldpc_graph(const circulant_rows& matrix,
                       const ldpc_config& config,
                       const std::vector<int>& free_columns,
                       crc_type crc)
    : config(config),
      length(matrix.columns * matrix.lifting),
      crc(crc),
      blocks(matrix)
{
    const std::size_t lifting = matrix.lifting;
    choose_data(free_columns, matrix.rows.size() * lifting);
    for (int column = 0; std::cmp_less(column, matrix.columns); ++column) {
        if (std::ranges::binary_search(matrix.punctured, column))
            continue;
        if (sent_runs.empty() ||
            sent_runs.back().first + sent_runs.back().bits != column * lifting)
            sent_runs.push_back(
                { column * lifting, sent_runs.empty() ? 0 : sent_bits(), 0 });
        sent_runs.back().bits += lifting;
    }
    // Only the layout of blocks skips the rows of columns that have not been sent.
    constexpr std::size_t filling_lifting = 64;
    if (lifting >= filling_lifting || std::ranges::min(matrix.degrees()) < 2)
        return;
    const parity_matrix expanded = matrix.expanded();
    for (std::size_t first = 0; first < expanded.rows().size(); first += lifting) {
        const auto row = std::span(expanded.rows()).subspan(first, lifting);
        std::ranges::move(layers_of({ row.begin(), row.end() }, length),
                          std::back_inserter(layers));
    }
}

void ldpc_graph::choose_data(const std::vector<int>& free_columns, std::size_t checks)
{
    if (free_columns.empty())
        refuse("the matrix's {} checks leave none of its {} bits for data; is it "
               "transposed?",
               checks, length);
    const auto dimension = static_cast<int>(free_columns.size());
    const auto end =
        free_columns.begin() + (in_range("data_bits", config.data_bits, 0, dimension) == 0
                                    ? dimension
                                    : config.data_bits);
    data_indices.assign(free_columns.begin(), end);
    shortened_indices.assign(end, free_columns.end());
}

void ldpc_graph::place_data(std::span<const std::uint8_t> data,
                            std::span<std::uint8_t> word) const
{
    std::ranges::fill(word, 0);
    if (data_come_first())
        std::copy_n(data.begin(), data_indices.size(), word.begin());
    else
        scatter_rows(data.data(), data_indices, 1, word.data(), 1);
}

} // namespace gr::iterlink
