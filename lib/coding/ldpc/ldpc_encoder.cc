// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_encoder.h"

#include "util/checks.h"
#include "util/interruption.h"

#include <algorithm>
#include <set>

namespace gr::iterlink {

ldpc_encoder::ldpc_encoder(const parity_matrix& matrix)
    : d_columns(matrix.columns()),
      d_rows(matrix.rows())
{
    triangulate(matrix);
    solve_gap(matrix.columns());
    back_substitute();
    list_additions(matrix);
}

// Greedy triangulation. The column with the fewest remaining rows takes one of them as
// its pivot, and the others become gap checks.
void ldpc_encoder::triangulate(const parity_matrix& matrix)
{
    const parity_matrix::index_lists columns = matrix.by_column();
    std::vector<int> rows_left(columns.size());
    std::set<std::pair<int, int>> by_degree;
    for (int column = std::max<int>(0, matrix.columns() - std::ssize(d_rows));
         column < matrix.columns(); ++column)
        if ((rows_left[column] = static_cast<int>(columns[column].size())) > 0)
            by_degree.emplace(rows_left[column], column);

    std::vector<bool> taken(d_rows.size());
    std::vector<bool> is_pivot(d_rows.size());
    while (!by_degree.empty()) {
        const int column = by_degree.begin()->second;
        for (const int row : columns[column]) {
            if (taken[row])
                continue;
            taken[row] = true;
            if (d_pivots.empty() || d_pivots.back().column != column) {
                d_pivots.push_back({ row, column });
                is_pivot[row] = true;
            }
            for (const int other : d_rows[row])
                if (by_degree.erase({ rows_left[other], other }) > 0 &&
                    --rows_left[other] > 0)
                    by_degree.emplace(rows_left[other], other);
        }
    }
    for (std::size_t row = 0; row < d_rows.size(); ++row)
        if (!is_pivot[row])
            d_gap_rows.push_back(static_cast<int>(row));
}

void ldpc_encoder::solve_gap(int columns)
{
    constexpr std::size_t largest_gap = 1 << 14;
    const std::size_t gap = d_gap_rows.size();
    if (gap > largest_gap)
        refuse("the matrix is too dense to encode: its gap is {} checks, and the limit "
               "is {}",
               gap, largest_gap);

    // The syndrome that each column leaves on the gap checks, after the pivots' parity
    // bits have been substituted.
    gf2_rows syndromes(gap / 8 + 1, columns);
    for (std::size_t check = 0; check < gap; ++check)
        for (const int column : d_rows[d_gap_rows[check]])
            gf2_rows::flip(syndromes[column], check);
    std::vector<bool> is_parity(columns);
    for (const auto [row, column] : d_pivots) {
        is_parity[column] = true;
        for (const int other : d_rows[row])
            if (other != column)
                gf2_rows::add(syndromes[other], syndromes[column]);
    }

    d_basis = gf2_rows(2 * gap / 8 + 1, gap + 1);
    const auto scratch_row = d_basis[gap];
    for (int column = columns - 1; column >= 0 && d_gap_columns.size() < gap; --column) {
        if (is_parity[column])
            continue;
        check_interruption();
        std::fill(scratch_row.begin(), scratch_row.end(), gf2_rows::word{});
        gf2_rows::add(scratch_row, syndromes[column]);
        gf2_rows::flip(scratch_row, gap + d_gap_columns.size());
        if (const std::size_t check = reduce(scratch_row); check < gap) {
            gf2_rows::add(d_basis[check], scratch_row);
            d_gap_columns.push_back(column);
            is_parity[column] = true;
        }
    }
    for (int column = 0; column < columns; ++column)
        if (!is_parity[column])
            d_free_columns.push_back(column);
}

std::size_t ldpc_encoder::reduce(std::span<gf2_rows::word> row) const
{
    std::size_t check = 0;
    for (; check < d_gap_rows.size(); ++check) {
        if (!gf2_rows::bit(row, check))
            continue;
        if (!gf2_rows::bit(d_basis[check], check))
            break;
        gf2_rows::add(row, d_basis[check]);
    }
    return check;
}

// Afterwards a syndrome's own bits name the rows that sum to it, so encoding takes no
// branch that depends on the data.
void ldpc_encoder::back_substitute()
{
    const std::size_t gap = d_gap_rows.size();
    std::vector<std::uint32_t> later;
    for (std::size_t check = gap; check-- > 0;) {
        check_interruption();
        later.clear();
        for (std::size_t other = check + 1; other < gap; ++other)
            if (gf2_rows::bit(d_basis[check], other))
                later.push_back(other);
        d_basis.add_rows(later, d_basis[check]);
    }
}

// Lists the XORs of the substitution by their source bit, so that one seldom has to wait
// for the result of the one before.
void ldpc_encoder::list_additions(const parity_matrix& matrix)
{
    std::vector<int> target_of(d_rows.size());
    std::vector<int> order = d_free_columns;
    order.insert(order.end(), d_gap_columns.begin(), d_gap_columns.end());
    std::for_each(d_pivots.rbegin(), d_pivots.rend(), [&](const auto& pivot) {
        order.push_back(target_of[pivot.row] = pivot.column);
    });
    for (std::size_t check = 0; check < d_gap_rows.size(); ++check)
        target_of[d_gap_rows[check]] = static_cast<int>(d_columns + check);
    const parity_matrix::index_lists columns = matrix.by_column();
    for (const int column : order)
        for (const int row : columns[column])
            if (target_of[row] != column)
                d_additions.push_back({ column, target_of[row] });
}

void ldpc_encoder::substitute(std::span<std::uint8_t> bytes) const
{
#pragma GCC unroll 4
    for (const auto [from, to] : std::span(d_additions))
        bytes[to] ^= bytes[from];
}

void ldpc_encoder::complete(std::span<std::uint8_t> bytes, std::size_t words) const
{
    substitute(bytes);
    if (d_gap_columns.empty())
        return;
    const std::size_t gap = d_gap_rows.size();
    gf2_rows sums(2 * gap / 8 + 1, words);
    std::vector<std::uint32_t> failed(gap);
    for (std::size_t word = 0; word < words; ++word) {
        std::size_t count = 0;
        for (std::size_t check = 0; check < gap; ++check) {
            failed[count] = check;
            count += bytes[d_columns + check] >> word & 1;
        }
        const auto sum = sums[word];
        d_basis.add_rows(std::span(failed).first(count), sum);
        for (std::size_t index = 0; index < d_gap_columns.size(); ++index)
            bytes[d_gap_columns[index]] |=
                static_cast<int>(gf2_rows::bit(sum, gap + index)) << word;
    }
    for (const auto [row, column] : std::span(d_pivots))
        bytes[column] = 0;
    substitute(bytes);
}

} // namespace gr::iterlink
