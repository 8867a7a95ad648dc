// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/demap.h"
#include "simd/kernel.h"

// Symbol probabilities, for decoding by symbols rather than by bits. A group of bits has
// a probability for each of its labels, at most max_group_values. They are stored
// consecutively, and scaled so that the largest is about 1. Unlike LLRs and observations,
// `probabilities` are not sanitised, and must be valid.
namespace gr::iterlink::simd {

//! The likelihood of each label, given its group's observation.
extern dispatched<void(const point_table& points,
                       std::span<const float> observations,
                       std::span<float> likelihoods)>
    symbol_likelihoods;

//! The a priori probability of each label, from the LLRs of its independent bits.
extern dispatched<void(
    std::size_t bits, std::span<const float> llrs, std::span<float> probabilities)>
    symbol_priors;

//! Each bit's extrinsic LLR, from its group's probabilities and the other bits' a priori
//! LLRs. `priors` may be empty.
extern dispatched<void(std::size_t bits,
                       std::span<const float> probabilities,
                       std::span<const float> priors,
                       std::span<float> extrinsics)>
    bit_extrinsics;

//! Combines independent probabilities element by element. `product` may be either input.
extern dispatched<void(
    std::span<const float> left, std::span<const float> right, std::span<float> product)>
    multiply;

} // namespace gr::iterlink::simd
