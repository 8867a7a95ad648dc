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
    if (config.precision == message_precision::bits_8 &&
        config.algorithm != ldpc_algorithm::min_sum)
        refuse("precision 8 needs ldpc=min-sum, since sum-product's weak messages would "
               "round to 0");
    in_range("the coded bits in a frame",
             length * in_range("codewords", config.codewords, 1, limits::coded_bits), 1,
             limits::coded_bits);
}

} // namespace gr::iterlink
