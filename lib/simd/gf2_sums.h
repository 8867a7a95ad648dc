// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <cstdint>
#include <span>

namespace gr::iterlink::simd {

/*!
 * Adds the listed rows of a matrix over GF(2) to `sum`, whose size is a multiple of 2.
 * Row r starts at matrix + r stride. If `sum` is one of them, its old value is used.
 */
extern dispatched<void(const std::uint64_t* matrix,
                       std::size_t stride,
                       std::span<const std::uint32_t> rows,
                       std::span<std::uint64_t> sum)>
    add_gf2_rows;

} // namespace gr::iterlink::simd
