// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>

namespace gr::iterlink {

//! A quasi-cyclic (QC) parity-check matrix: a table of square blocks, each of which is
//! zero or a cyclically shifted identity matrix.
class ITERLINK_API qc_matrix
{
public:
    static constexpr int zero_block = -1;

    /*!
     * \param lifting The size Z of a block, at least 1. The whole matrix has at most
     *     limits::ldpc_length columns and as many rows.
     * \param shifts Rows of one length. With a shift s >= 0, row i of the block has its
     *     one in column (i + s) mod Z. A row has at most limits::check_weight of those.
     * \param punctured The block columns whose bits are not sent, counted from 0.
     */
    qc_matrix(int lifting,
              std::vector<std::vector<int>> shifts,
              std::vector<int> punctured = {});

    /*!
     * Reads a .qc file. It has the numbers of block columns and block rows and the
     * lifting size, then the shifts row by row. A flag for each block column may follow,
     * which is 0 if it is punctured. The error for a damaged file names the line.
     */
    static qc_matrix read(const std::string& path);

    //! The same matrix with the largest blocks, if it is made of any of at least
    //! `least_lifting`.
    static std::optional<qc_matrix> find_in(const parity_matrix& matrix,
                                            int least_lifting);

    int lifting() const { return d_lifting; }
    int block_columns() const { return static_cast<int>(d_shifts[0].size()); }
    //! Each is zero_block, or less than lifting().
    const std::vector<std::vector<int>>& shifts() const { return d_shifts; }
    //! In increasing order.
    const std::vector<int>& punctured() const { return d_punctured; }

    //! The whole matrix, with the punctured columns.
    parity_matrix expanded() const;

private:
    int d_lifting;
    std::vector<std::vector<int>> d_shifts;
    std::vector<int> d_punctured;
};

/*!
 * The systematic code of a quasi-cyclic matrix, whose word leaves the punctured columns
 * out. The decoder is layered, with the checks of a block row in the vector lanes, so one
 * word decodes at full speed.
 *
 * A block row is skipped while nothing has been received of a column that only it checks,
 * since it could tell the other bits nothing. That column's extrinsic LLRs are then 0.
 */
ITERLINK_API channel_code::sptr qc_ldpc_code(const qc_matrix& matrix,
                                             const ldpc_config& config = {});

} // namespace gr::iterlink
