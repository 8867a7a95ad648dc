// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <span>

/*
 * Demapping of 16 points in four dimensions. Each observation is four floats, and its
 * inner product with a point is that point's log-likelihood.
 */
namespace gr::iterlink::simd {

//! The coordinates of the point that carries each label.
using point_table = std::array<std::array<float, 4>, 16>;

//! Exact extrinsic LLRs, four to an observation. `priors` may be empty.
void demap(const point_table& points,
           std::span<const float> observations,
           std::span<const float> priors,
           std::span<float> extrinsics);

//! The sum of each observation's expected inner product, given log-likelihoods x `scale`.
double expected_alignment(const point_table& points,
                          std::span<const float> observations,
                          float scale);

} // namespace gr::iterlink::simd
