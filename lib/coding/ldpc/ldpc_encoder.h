// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/gf2_rows.h"

#include <gnuradio/iterlink/coding/ldpc/parity_matrix.h>

namespace gr::iterlink {

/*!
 * A systematic encoder for any parity-check matrix, after Richardson and Urbanke,
 * "Efficient Encoding of Low-Density Parity-Check Codes". Most parity bits follow by
 * substitution, each from one check. The remaining checks, called the gap, form a small
 * dense system. If the matrix's last columns are invertible, the information bits are the
 * codeword's first bits.
 */
class ldpc_encoder
{
public:
    explicit ldpc_encoder(const parity_matrix& matrix);

    //! The columns whose bits can be chosen freely (the information set), in increasing
    //! order.
    const std::vector<int>& free_columns() const { return d_free_columns; }

    /*!
     * Computes the parity bits of up to eight codewords at once. Codeword w is bit w of
     * each byte. `bytes` holds scratch_size() bytes, with the information bits set and
     * all else zero. The bytes after the codeword are overwritten.
     */
    void complete(std::span<std::uint8_t> bytes, std::size_t words) const;
    std::size_t scratch_size() const { return d_columns + d_gap_rows.size(); }

private:
    struct pivot {
        int row;
        int column;
    };

    struct addition {
        int from;
        int to; //!< a pivot's column, or d_columns + the index of a gap check
    };

    void triangulate(const parity_matrix& matrix);
    void solve_gap(int columns);
    void back_substitute();
    void list_additions(const parity_matrix& matrix);
    void substitute(std::span<std::uint8_t> bytes) const;

    //! Reduces `row` by the basis. Returns the first gap check that the basis cannot
    //! clear, or the number of gap checks if it clears them all.
    std::size_t reduce(std::span<gf2_rows::word> row) const;

    std::size_t d_columns;
    parity_matrix::index_lists d_rows;
    std::vector<addition> d_additions;
    std::vector<pivot> d_pivots; //!< no pivot's row has the column of an earlier pivot
    std::vector<int> d_gap_rows;
    std::vector<int> d_gap_columns;
    //! Row i is zero, or holds a syndrome whose first one is at gap check i, followed by
    //! a bit for each gap column that is summed to give it. No other row has a one at the
    //! check that a row starts with.
    gf2_rows d_basis;
    std::vector<int> d_free_columns;
};

} // namespace gr::iterlink
