// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/checks.h"

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>
#include <gnuradio/iterlink/limits.h>

//! The checks of arguments that all LDPC codes share.
namespace gr::iterlink {

inline void check_ldpc_config(const ldpc_config& config, std::int64_t length)
{
    in_range("iterations", config.iterations, 1, limits::passes);
    in_range("the coded bits in a frame",
             length * in_range("codewords", config.codewords, 1, limits::coded_bits), 1,
             limits::coded_bits);
}

//! How many of a matrix's free columns carry data. Throws if there are too few.
inline int data_bits_among(const std::vector<int>& free_columns,
                           const ldpc_config& config,
                           std::size_t checks,
                           int length)
{
    if (free_columns.empty())
        refuse("the matrix's {} checks leave none of its {} bits for data; is it "
               "transposed?",
               checks, length);
    const int dimension = static_cast<int>(free_columns.size());
    return in_range("data_bits", config.data_bits, 0, dimension) == 0 ? dimension
                                                                      : config.data_bits;
}

} // namespace gr::iterlink
