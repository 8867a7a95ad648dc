// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <cstdint>
#include <span>

namespace gr::iterlink::simd {

//! Packs the hard decisions into `bytes`, most significant bit first. Returns the
//! smallest |LLR|, where NaN counts as 0.
extern dispatched<float(std::span<const float> llrs, std::span<std::uint8_t> bytes)>
    decide;

//! The expected number of wrong hard decisions, given these a posteriori LLRs: the sum of
//! 1 / (1 + exp |LLR|).
extern dispatched<double(std::span<const float> llrs)> expected_errors;

/*!
 * The cross-entropy in bits between the LLRs and the transmitted bits, which `signs`
 * holds as +1 and -1: the sum of log2(1 + exp(-sign LLR)). Its mean over the bits
 * estimates 1 minus the mutual information.
 */
extern dispatched<double(std::span<const float> llrs, std::span<const float> signs)>
    cross_entropy_bits;

} // namespace gr::iterlink::simd
