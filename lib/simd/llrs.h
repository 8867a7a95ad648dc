// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <span>

//! Arithmetic on arrays of LLRs. A priori LLRs are clipped, NaN counts as 0, and an empty
//! span counts as all zeros.
namespace gr::iterlink::simd {

//! The clipped sum of two arrays of a priori LLRs. `sums` may be either of them.
extern dispatched<void(
    std::span<const float> first, std::span<const float> second, std::span<float> sums)>
    add_llrs;

//! Computes extrinsic LLRs: the unclipped a posteriori LLRs minus the a priori ones.
extern dispatched<void(std::span<const float> posteriors,
                       std::span<const float> priors,
                       std::span<float> extrinsics)>
    subtract_priors;

} // namespace gr::iterlink::simd
