// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/demap.h"

/*
 * Soft symbols. A group of bits has a probability for each of its labels, side by side
 * and scaled so that the largest is about 1. There are at most max_group_values of them.
 * Unlike LLRs and observations, `probabilities` are trusted to be such.
 */
namespace gr::iterlink::simd {

//! What each observation says of its group.
void symbol_likelihoods(const point_table& points,
                        std::span<const float> observations,
                        std::span<float> likelihoods);

//! What the LLRs of independent bits say of their groups.
void symbol_priors(std::size_t bits,
                   std::span<const float> llrs,
                   std::span<float> probabilities);

//! Each bit's LLR, from its group's probabilities and the other bits' `priors`, if any.
void bit_extrinsics(std::size_t bits,
                    std::span<const float> probabilities,
                    std::span<const float> priors,
                    std::span<float> extrinsics);

/*!
 * The same for labels made of up to three `digits` of one or two bits, the lowest first.
 * Priors and extrinsics are soft symbols too, one for each digit.
 */
void digit_extrinsics(std::size_t digits,
                      std::size_t digit_bits,
                      std::span<const float> probabilities,
                      std::span<const float> priors,
                      std::span<float> extrinsics);

//! Joins two independent opinions. `product` may be either of them.
void multiply(std::span<const float> left,
              std::span<const float> right,
              std::span<float> product);

} // namespace gr::iterlink::simd
