// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/gf2_rows.h"

#include <gnuradio/iterlink/coding/ldpc/parity_matrix.h>

namespace gr::iterlink {

/*!
 * A systematic encoder for any parity-check matrix, after Richardson and Urbanke,
 * "Efficient Encoding of Low-Density Parity-Check Codes". Most parity bits follow one by
 * one from a check each. The checks left over, the gap, form a small dense system.
 * If the matrix's last columns are invertible, the data are the codeword's first bits.
 */
class ldpc_encoder
{
public:
    explicit ldpc_encoder(const parity_matrix& matrix);

    //! The columns that can be chosen freely, in increasing order.
    const std::vector<int>& free_columns() const { return d_free_columns; }

    /*!
     * Fills in the other bits of up to eight words, whose free columns are set and whose
     * rest is zero. Word w is bit w of each byte. They need room(), and the rest of it is
     * spoiled.
     */
    void complete(std::span<std::uint8_t> bytes, std::size_t words) const;
    std::size_t room() const { return d_columns + d_gap_rows.size(); }

private:
    struct pivot {
        int row;
        int column;
    };

    struct addition {
        int from;
        int to; //!< a pivot's column, or a gap check behind the columns
    };

    void triangulate(const parity_matrix& matrix);
    void solve_gap(int columns);
    void list_additions(const parity_matrix& matrix);
    void substitute(std::span<std::uint8_t> bytes) const;

    //! Returns the first gap check that the basis cannot clear, or their number.
    std::size_t reduce(std::span<gf2_rows::word> row) const;

    std::size_t d_columns;
    parity_matrix::index_lists d_rows;
    std::vector<addition> d_additions;
    std::vector<pivot> d_pivots; //!< a row has no column of an earlier pivot
    std::vector<int> d_gap_rows;
    std::vector<int> d_gap_columns;
    //! Row i is zero, or a syndrome that starts at check i, then the gap columns that
    //! give it.
    gf2_rows d_basis;
    std::vector<int> d_free_columns;
};

} // namespace gr::iterlink
