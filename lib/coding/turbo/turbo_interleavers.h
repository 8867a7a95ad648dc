// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <vector>

namespace gr::iterlink {

// Each gives the data bit that the second encoder takes at each step.

/*!
 * Bits that are close before it are far apart after it (Dolinar and Divsalar, "Weight
 * Distributions for Turbo Codes Using Random and Nonrandom Permutations"). The rule is
 * part of docs/formats.md.
 */
std::vector<std::uint32_t> s_random_order(int bits);

//! The quadratic permutation polynomial (QPP) of one of lte_turbo_sizes().
std::vector<std::uint32_t> lte_order(int bits);

//! That of CCSDS 131.0-B, for a multiple of 1784 bits.
std::vector<std::uint32_t> ccsds_order(int bits);

} // namespace gr::iterlink
