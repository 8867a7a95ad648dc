// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/qc_encoder.h"

#include "coding/ldpc/circulant_rows.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace gr::iterlink {
namespace {

//! The blocks of a sum of rows, as pairs of column and shift. Equal blocks cancel.
using block_sum = std::set<std::pair<int, int>>;

void add_row(const std::vector<int>& shifts, block_sum& sum)
{
    for (int column = 0; column < std::ssize(shifts); ++column)
        if (shifts[column] != qc_matrix::zero_block &&
            sum.erase({ column, shifts[column] }) == 0)
            sum.emplace(column, shifts[column]);
}

} // namespace

qc_encoder::qc_encoder(const qc_matrix& matrix)
    : d_lifting(matrix.lifting()),
      d_length(std::size_t{ 1 } * matrix.block_columns() * d_lifting)
{
    if (plan_substitution(matrix)) {
        d_free_columns.resize(d_length - matrix.shifts().size() * d_lifting);
        std::iota(d_free_columns.begin(), d_free_columns.end(), 0);
    } else {
        d_free_columns = d_general.emplace(matrix.expanded()).free_columns();
    }
}

bool qc_encoder::plan_substitution(const qc_matrix& matrix)
{
    // The search takes the square of the rows, and a larger table gains little anyway.
    constexpr int most_block_columns = 256;
    std::vector<std::vector<int>> rows = matrix.shifts();
    if (matrix.block_columns() > most_block_columns ||
        std::ssize(rows) >= matrix.block_columns())
        return false;
    std::vector<bool> known(matrix.block_columns() - rows.size(), true);
    known.resize(matrix.block_columns());

    const auto solves_a_column = [&](const block_sum& sum) {
        const auto is_unknown = [&](const auto& block) { return !known[block.first]; };
        if (std::count_if(sum.begin(), sum.end(), is_unknown) != 1)
            return false;
        const auto [to, own_shift] = *std::find_if(sum.begin(), sum.end(), is_unknown);
        for (const auto& [from, shift] : sum)
            if (from != to)
                d_additions.push_back(
                    { from, (shift - own_shift + d_lifting) % d_lifting, to });
        known[to] = true;
        return true;
    };
    // A dual diagonal cancels in the sum of its rows. That sum then stands for the last.
    const auto uses_up_a_row = [&](bool summed) {
        block_sum sum;
        for (auto row = rows.begin(); row != rows.end(); ++row) {
            if (!summed)
                sum.clear();
            add_row(*row, sum);
            if (solves_a_column(sum)) {
                rows.erase(row);
                return true;
            }
        }
        return false;
    };
    while (!rows.empty())
        if (!uses_up_a_row(false) && !uses_up_a_row(true))
            return false;
    return true;
}

void qc_encoder::complete(std::span<std::uint8_t> word, std::size_t slices) const
{
    if (d_general)
        return d_general->complete(word, slices);
    const std::size_t lifting = d_lifting;
    for (const addition& each : d_additions)
        add_shifted(word.subspan(each.from * lifting, lifting), each.shift,
                    &word[each.to * lifting]);
}

} // namespace gr::iterlink
