// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::iterlink {

//! A sparse parity-check matrix. Its rows may be linearly dependent.
class ITERLINK_API parity_matrix
{
public:
    using index_lists = std::vector<std::vector<int>>;

    /*!
     * \param columns The code's length in bits, 2 to limits::ldpc_length.
     * \param rows 1 to limits::ldpc_length parity checks. Each lists at most
     *     limits::check_weight distinct columns, counted from 0.
     */
    parity_matrix(int columns, index_lists rows);

    //! Reads a file in MacKay's alist format. The error for a damaged file names the
    //! line.
    static parity_matrix read_alist(const std::string& path);

    /*!
     * Constructs a matrix whose Tanner graph has few short cycles (Hu, Eleftheriou and
     * Arnold, "Regular and Irregular Progressive Edge-Growth Tanner Graphs").
     *
     * \param columns The code's length in bits, 2 to limits::ldpc_length.
     * \param rows The number of parity checks, 1 to columns - 1, and enough that none has
     *     more than limits::check_weight bits.
     * \param column_weight The degree of each variable node, 1 to 16 and at most `rows`.
     * \param seed One seed gives the same matrix on every machine.
     */
    static parity_matrix progressive_edge_growth(int columns,
                                                 int rows,
                                                 int column_weight = 3,
                                                 std::uint64_t seed = 0);

    //! The same with a weight for each column, and with the same ranges. The columns of
    //! the lowest weight get their edges first.
    static parity_matrix
    irregular(const std::vector<int>& column_weights, int rows, std::uint64_t seed = 0);

    //! The text of an alist file, padded with zeros.
    std::string alist() const;

    int columns() const { return d_columns; }
    //! The columns of each row, in increasing order.
    const index_lists& rows() const { return d_rows; }
    //! The rows of each column.
    index_lists by_column() const;

    bool operator==(const parity_matrix&) const = default;

private:
    int d_columns;
    index_lists d_rows;
};

} // namespace gr::iterlink
