// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>

#include "coding/ldpc/circulant_rows.h"
#include "coding/ldpc/matrix_files.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <climits>
#include <numeric>
#include <utility>

namespace gr::iterlink {
namespace {

qc_matrix parse_qc(number_reader& file)
{
    const int columns = file.next("the number of block columns", 2, limits::ldpc_length);
    const int rows = file.next("the number of block rows", 1, limits::ldpc_length);
    const int lifting =
        file.next("the lifting size", 1, limits::ldpc_length / std::max(columns, rows));
    std::vector<std::vector<int>> shifts;
    while (std::ssize(shifts) < rows) {
        std::vector<int>& row = shifts.emplace_back(columns);
        for (int& shift : row)
            shift = file.next("a shift", qc_matrix::zero_block, INT_MAX);
    }
    std::vector<int> punctured;
    if (!file.at_end())
        for (int column = 0; column < columns; ++column)
            if (file.next("the flag of a block column", 0, 1) == 0)
                punctured.push_back(column);
    if (!file.at_end())
        file.fail("there is more after the flags of the columns");
    return { lifting, std::move(shifts), std::move(punctured) };
}

//! Those of one block row, if its rows are cyclic shifts of the first within each block.
std::optional<std::vector<int>> shifts_of(std::span<const std::vector<int>> rows,
                                          int block_columns)
{
    const int lifting = static_cast<int>(rows.size());
    std::vector<int> shifts(block_columns, qc_matrix::zero_block);
    for (const int column : rows[0])
        if (std::exchange(shifts[column / lifting], column % lifting) !=
            qc_matrix::zero_block)
            return std::nullopt;
    for (int check = 1; check < lifting; ++check) {
        const auto is_expected = [&](int column) {
            const int shift = shifts[column / lifting];
            return shift != qc_matrix::zero_block &&
                   column % lifting == (check + shift) % lifting;
        };
        if (rows[check].size() != rows[0].size() ||
            !std::all_of(rows[check].begin(), rows[check].end(), is_expected))
            return std::nullopt;
    }
    return shifts;
}

} // namespace

qc_matrix::qc_matrix(int lifting,
                     std::vector<std::vector<int>> shifts,
                     std::vector<int> punctured)
    : d_lifting(in_range("the lifting size", lifting, 1, limits::ldpc_length)),
      d_shifts(std::move(shifts)),
      d_punctured(std::move(punctured))
{
    in_range("the number of parity checks", d_shifts.size() * lifting, 1,
             limits::ldpc_length);
    in_range("the LDPC length", d_shifts[0].size() * lifting, 2, limits::ldpc_length);
    for (std::vector<int>& row : d_shifts) {
        require_size("each row of shifts", row.size(), d_shifts[0].size());
        for (int& shift : row)
            if (in_range("each shift", shift, zero_block, INT_MAX) != zero_block)
                shift %= lifting;
        in_range("the weight of a parity check",
                 std::ssize(row) - std::count(row.begin(), row.end(), zero_block), 0,
                 limits::check_weight);
    }
    for (const int column : d_punctured)
        in_range("each punctured column", column, 0, block_columns() - 1);
    std::sort(d_punctured.begin(), d_punctured.end());
    d_punctured.erase(std::unique(d_punctured.begin(), d_punctured.end()),
                      d_punctured.end());
    if (std::ssize(d_punctured) == block_columns())
        refuse("every column of the matrix is punctured");
}

qc_matrix qc_matrix::read(const std::string& path)
{
    return read_matrix_file(path, matrix_format::quasi_cyclic, parse_qc);
}

std::optional<qc_matrix> qc_matrix::find_in(const parity_matrix& matrix,
                                            int least_lifting)
{
    const std::span<const std::vector<int>> rows = matrix.rows();
    const int largest = std::gcd(matrix.columns(), static_cast<int>(rows.size()));
    for (int lifting = largest; lifting >= std::max(least_lifting, 2); --lifting) {
        std::vector<std::vector<int>> shifts;
        for (std::size_t first = 0; largest % lifting == 0 && first < rows.size();
             first += lifting) {
            auto row =
                shifts_of(rows.subspan(first, lifting), matrix.columns() / lifting);
            if (!row)
                break;
            shifts.push_back(std::move(*row));
        }
        if (shifts.size() * lifting == rows.size())
            return qc_matrix(lifting, std::move(shifts));
    }
    return std::nullopt;
}

parity_matrix qc_matrix::expanded() const { return circulant_rows::of(*this).expanded(); }

} // namespace gr::iterlink
