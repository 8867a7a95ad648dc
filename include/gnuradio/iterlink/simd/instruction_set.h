// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <string>
#include <vector>

namespace gr::iterlink {

//! The instruction sets that both this build and this processor have, best first.
ITERLINK_API std::vector<std::string> instruction_sets();

/*!
 * The instruction set that the kernels use: the best one, unless the environment variable
 * ITERLINK_SIMD caps it at avx512, avx2, sse4, neon or scalar. Throws if that variable
 * holds another name.
 */
ITERLINK_API std::string instruction_set();

} // namespace gr::iterlink
