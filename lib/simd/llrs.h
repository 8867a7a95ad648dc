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

//! Computes extrinsic LLRs: the unclipped a posteriori LLRs minus the a priori ones.
void subtract_priors(std::span<const float> posteriors,
                     std::span<const float> priors,
                     std::span<float> extrinsics);

} // namespace gr::iterlink::simd
