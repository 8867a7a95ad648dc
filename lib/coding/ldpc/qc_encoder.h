// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/ldpc/ldpc_encoder.h"

#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>

#include <optional>

namespace gr::iterlink {

/*!
 * Encodes a whole block column at a time where the parity part of the matrix is
 * triangular or dual-diagonal, as in NR, Wi-Fi and WiMAX. Any other matrix is expanded
 * and left to ldpc_encoder.
 */
class qc_encoder
{
public:
    explicit qc_encoder(const qc_matrix& matrix);

    //! The bits that can be chosen freely, in increasing order.
    const std::vector<int>& free_columns() const { return d_free_columns; }

    //! `word` has scratch_size() bytes, with the free bits set and all else zero. Each
    //! of its lowest `slices` bits is a codeword of its own.
    void complete(std::span<std::uint8_t> word, std::size_t slices) const;
    std::size_t scratch_size() const
    {
        return d_general ? d_general->scratch_size() : d_length;
    }

private:
    //! Adds bit (i + shift) mod Z of the block column `from` to bit i of `to`.
    struct addition {
        int from;
        int shift;
        int to;
    };

    //! Returns whether substitution finds every parity column.
    bool plan_substitution(const qc_matrix& matrix);

    int d_lifting;
    std::size_t d_length;
    std::vector<addition> d_additions;
    std::optional<ldpc_encoder> d_general;
    std::vector<int> d_free_columns;
};

} // namespace gr::iterlink
