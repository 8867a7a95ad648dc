// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <cstddef>
#include <cstdint>
#include <span>

//! The number formats that the turbo and LDPC decoders keep their messages in.
namespace gr::iterlink::simd {

//! An LLR in fixed point, for the max-log and min-sum algorithms.
using fixed_llr = std::int16_t;
inline constexpr float fixed_llr_steps = 16; //!< in one unit of an LLR

//! A coarser one, for the min-sum algorithm. Its user chooses the steps.
using byte_llr = std::int8_t;

/*!
 * The largest LLR that a likelihood ratio P(1) / P(0) stands for. A trellis branch
 * multiplies up to four ratios, and e^(4 x 18) still fits a float.
 */
inline constexpr float largest_ratio_llr = 18;

//! How many values of this size a vector holds. A target without vectors has 1.
extern dispatched<std::size_t(std::size_t value_bytes)> values_in_vector;
//! The frames of a full batch: as many, but at most 32.
std::size_t lanes_of(std::size_t value_bytes);

// Each takes spans of one size. LLRs are clipped on the way in, and NaN counts as 0.
extern dispatched<void(std::span<const float> llrs, std::span<fixed_llr> fixed)>
    to_fixed_point;
extern dispatched<void(std::span<const fixed_llr> fixed, std::span<float> llrs)>
    from_fixed_point;
extern dispatched<void(std::span<const float> llrs, std::span<float> ratios)>
    to_likelihood_ratios;
extern dispatched<void(std::span<const float> ratios, std::span<float> llrs)>
    from_likelihood_ratios;

/*!
 * From a mask with a bit for each lane to one with a bit for each word, where lane i
 * belongs to word i mod `words`, a power of 2.
 */
inline std::uint64_t words_of_lanes(std::uint64_t lanes, std::size_t words)
{
    for (std::size_t half = 32; half >= words; half /= 2)
        lanes = (lanes | lanes >> half) & ((std::uint64_t{ 1 } << half) - 1);
    return lanes;
}

} // namespace gr::iterlink::simd
