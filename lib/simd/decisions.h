// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <span>

namespace gr::iterlink::simd {

//! Packs the hard decisions into `bytes`, most significant bit first. Returns the
//! smallest |LLR|, where NaN counts as 0.
float decide(std::span<const float> llrs, std::span<std::uint8_t> bytes);

//! The expected number of wrong hard decisions, given these a posteriori LLRs: the sum of
//! 1 / (1 + exp |LLR|).
double expected_errors(std::span<const float> llrs);

/*!
 * The cross-entropy in bits between the LLRs and the transmitted bits, which `signs`
 * holds as +1 and -1: the sum of log2(1 + exp(-sign LLR)). Its mean over the bits
 * estimates 1 minus the mutual information.
 */
double cross_entropy_bits(std::span<const float> llrs, std::span<const float> signs);

} // namespace gr::iterlink::simd
