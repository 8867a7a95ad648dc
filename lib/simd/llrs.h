// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <span>

//! Arithmetic on arrays of LLRs. A prior is clipped, a NaN counts as 0, and so do all of
//! an empty one.
namespace gr::iterlink::simd {

//! The clipped sum of two priors. `sums` may be either.
void add_llrs(std::span<const float> first,
              std::span<const float> second,
              std::span<float> sums);

//! What is left of unclipped posteriors without their priors, or `certain` decisions.
void take_out_priors(std::span<const float> posteriors,
                     std::span<const float> priors,
                     bool certain,
                     std::span<float> extrinsics);

//! Rows `length` apart, one for each lane, become a vector for each place in a row.
void rows_to_lanes(const float* rows, std::size_t length, float* vectors);
void lanes_to_rows(const float* vectors, std::size_t length, float* rows);

//! Rows are this many floats long, or a multiple of it.
inline constexpr std::size_t row_unit = 16;

} // namespace gr::iterlink::simd
