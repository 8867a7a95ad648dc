// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <span>

//! Arithmetic on arrays of LLRs. A priori LLRs are clipped, NaN counts as 0, and an empty
//! span counts as all zeros.
namespace gr::iterlink::simd {

//! The clipped sum of two arrays of a priori LLRs. `sums` may be either of them.
void add_llrs(std::span<const float> first,
              std::span<const float> second,
              std::span<float> sums);

//! Computes extrinsic LLRs: the unclipped a posteriori LLRs minus the a priori ones. If
//! `certain`, it gives the a posteriori signs with the largest magnitude instead.
void subtract_priors(std::span<const float> posteriors,
                     std::span<const float> priors,
                     bool certain,
                     std::span<float> extrinsics);

//! Transposes rows of `length` floats, one row for each lane, into one vector for each
//! index in a row.
void rows_to_lanes(const float* rows, std::size_t length, float* vectors);
void lanes_to_rows(const float* vectors, std::size_t length, float* rows);

//! The `length` of a row must be a multiple of this.
inline constexpr std::size_t row_unit = 16;

} // namespace gr::iterlink::simd
