// SPDX-License-Identifier: GPL-3.0-or-later
// MacKay's alist format holds the matrix's size, the largest weights, the weight of each
// column and of each row, then the rows of each column and the columns of each row.
// Indices are counted from 1.
#include <gnuradio/iterlink/coding/ldpc/parity_matrix.h>

#include "coding/ldpc/matrix_files.h"

#include <gnuradio/iterlink/limits.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

std::vector<int>
read_weights(number_reader& file, std::string_view what, int count, int largest)
{
    std::vector<int> weights(count);
    for (int& weight : weights)
        weight = file.next(what, 0, largest);
    return weights;
}

//! Reads one list of indices. Zeros pad a list that is shorter than the longest, so they
//! are accepted only between lists.
std::vector<int>
read_list(number_reader& file, const std::string& what, int weight, int highest)
{
    while (file.skip_zero()) {
    }
    std::vector<int> list(weight);
    for (int& index : list)
        index = file.next(what, 1, highest) - 1;
    std::sort(list.begin(), list.end());
    if (const auto twice = std::adjacent_find(list.begin(), list.end());
        twice != list.end())
        file.fail(fmt::format("{} stands twice as {}", *twice + 1, what));
    return list;
}

std::vector<int> weights_of(const parity_matrix::index_lists& lists)
{
    std::vector<int> weights;
    for (const auto& list : lists)
        weights.push_back(static_cast<int>(list.size()));
    return weights;
}

parity_matrix parse_alist(number_reader& file)
{
    const int columns = file.next("the LDPC length", 2, limits::ldpc_length);
    const int rows = file.next("the number of parity checks", 1, limits::ldpc_length);
    const int max_column_weight =
        file.next("the largest column weight", 1, limits::ldpc_length);
    const int max_row_weight =
        file.next("the largest row weight", 1, limits::check_weight);
    const std::vector<int> column_weights =
        read_weights(file, "a column weight", columns, max_column_weight);
    const std::vector<int> row_weights =
        read_weights(file, "a row weight", rows, max_row_weight);

    parity_matrix::index_lists by_row(rows);
    for (int column = 0; column < columns; ++column)
        for (const int row :
             read_list(file, fmt::format("a row of column {}", column + 1),
                       column_weights[column], rows))
            by_row[row].push_back(column);
    for (int row = 0; row < rows; ++row)
        if (read_list(file, fmt::format("a column of row {}", row + 1), row_weights[row],
                      columns) != by_row[row])
            file.fail(
                fmt::format("row {} disagrees with the lists of the columns", row + 1));
    while (file.skip_zero()) {
    }
    if (!file.at_end())
        file.fail("there is more after the last row");
    return { columns, std::move(by_row) };
}

} // namespace

parity_matrix parity_matrix::read_alist(const std::string& path)
{
    return read_matrix_file(path, matrix_format::alist, parse_alist);
}

std::string parity_matrix::alist() const
{
    const index_lists columns = by_column();
    const std::vector<int> column_weights = weights_of(columns);
    const std::vector<int> row_weights = weights_of(d_rows);
    const auto largest = [](const std::vector<int>& weights) {
        return std::max(1, *std::max_element(weights.begin(), weights.end()));
    };
    std::string text =
        fmt::format("{} {}\n{} {}\n{}\n{}\n", columns.size(), d_rows.size(),
                    largest(column_weights), largest(row_weights),
                    fmt::join(column_weights, " "), fmt::join(row_weights, " "));
    const auto write = [&](const index_lists& lists, int width) {
        for (const auto& list : lists) {
            std::vector<int> line(width);
            std::transform(list.begin(), list.end(), line.begin(),
                           [](int index) { return index + 1; });
            text += fmt::format("{}\n", fmt::join(line, " "));
        }
    };
    write(columns, largest(column_weights));
    write(d_rows, largest(row_weights));
    return text;
}

} // namespace gr::iterlink
