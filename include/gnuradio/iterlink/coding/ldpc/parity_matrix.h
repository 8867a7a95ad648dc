// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::iterlink {

//! A sparse parity-check matrix. Its rows may depend on each other.
class ITERLINK_API parity_matrix
{
public:
    using index_lists = std::vector<std::vector<int>>;

    //! Each row lists its columns, from 0.
    parity_matrix(int columns, index_lists rows);

    //! MacKay's alist format. A damaged file is refused with its line number.
    static parity_matrix read_alist(const std::string& path);

    /*!
     * Hu, Eleftheriou and Arnold's progressive edge growth, which keeps cycles long.
     * One seed gives the same matrix on every machine.
     */
    static parity_matrix progressive_edge_growth(int columns,
                                                 int rows,
                                                 int column_weight = 3,
                                                 std::uint64_t seed = 0);

    //! The same for columns of any weights, which grow the lightest first.
    static parity_matrix
    irregular(const std::vector<int>& column_weights, int rows, std::uint64_t seed = 0);

    //! The text of an alist file, padded with zeros.
    std::string alist() const;

    int columns() const { return d_columns; }
    //! Each in increasing order.
    const index_lists& rows() const { return d_rows; }
    //! The rows of each column.
    index_lists by_column() const;

    bool operator==(const parity_matrix&) const = default;

private:
    int d_columns;
    index_lists d_rows;
};

} // namespace gr::iterlink
