// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/demap.h"
#include "simd/kernel.h"

/*!
 * The demapper of a multistage decoder. Such a decoder asks for one bit of
 * every label at a time, so the labels' likelihoods are computed once and kept.
 */
namespace gr::iterlink::simd {

inline constexpr std::size_t most_levels = 6;

//! Gives a vector for each label, for each vector of points. A row has `lanes` floats.
void label_likelihoods(const point_table& points,
                       std::span<const float> observations,
                       std::size_t lanes,
                       std::span<float> likelihoods);

//! Turns each clipped LLR L into exp(-|L|) with the sign of L. Every other level reads
//! it, and then needs no exponential. A value of 0 also stands for an unknown bit.
extern dispatched<void(std::span<float> llrs)> to_signed_odds;

//! The extrinsic LLRs of one level. `priors` has the signed odds of each level in turn.
void demap_level(std::size_t levels,
                 std::size_t level,
                 std::span<const float> likelihoods,
                 std::span<const float> priors,
                 std::span<float> extrinsics);

} // namespace gr::iterlink::simd
