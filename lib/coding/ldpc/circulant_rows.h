// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/decoding/quasi_cyclic.h"

#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>

#include <algorithm>
#include <functional>

namespace gr::iterlink {

//! A quasi-cyclic matrix as its decoder sees it. A block may be a sum of circulants.
struct circulant_rows {
    static circulant_rows of(const qc_matrix& matrix)
    {
        circulant_rows blocks{ static_cast<std::size_t>(matrix.lifting()),
                               static_cast<std::size_t>(matrix.block_columns()),
                               {},
                               matrix.punctured() };
        for (const std::vector<int>& shifts : matrix.shifts()) {
            std::vector<simd::circulant>& edges = blocks.rows.emplace_back();
            for (std::size_t column = 0; column < shifts.size(); ++column)
                if (shifts[column] != qc_matrix::zero_block)
                    edges.push_back({ column, static_cast<std::size_t>(shifts[column]) });
        }
        return blocks;
    }

    parity_matrix expanded() const
    {
        parity_matrix::index_lists checks(rows.size() * lifting);
        for (std::size_t check = 0; check < checks.size(); ++check)
            for (const auto& [column, shift] : rows[check / lifting])
                checks[check].push_back(
                    static_cast<int>(column * lifting + (check + shift) % lifting));
        if (first_check_is_cut)
            checks[0].pop_back();
        return { static_cast<int>(columns * lifting), std::move(checks) };
    }

    //! The circulants in each block column.
    std::vector<int> degrees() const
    {
        std::vector<int> counts(columns);
        for (const std::vector<simd::circulant>& row : rows)
            for (const simd::circulant& block : row)
                ++counts[block.column];
        return counts;
    }

    std::size_t lifting;
    std::size_t columns;
    std::vector<std::vector<simd::circulant>>
        rows{};                   //!< each in the order of its columns
    std::vector<int> punctured{}; //!< columns, in increasing order
    //! The very first check lacks its last bit, since an accumulator starts from 0.
    bool first_check_is_cut = false;
};

//! Adds bit (i + shift) mod Z of a block column to bit i of another.
inline void
add_shifted(std::span<const std::uint8_t> from, std::size_t shift, std::uint8_t* to)
{
    const std::uint8_t* bits = from.data();
    to = std::transform(bits + shift, bits + from.size(), to, to, std::bit_xor());
    std::transform(bits, bits + shift, to, to, std::bit_xor());
}

} // namespace gr::iterlink
