// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/batch.h"
#include "simd/buffer.h"
#include "simd/kernel.h"

/*!
 * Successive cancellation (SC) of a polar code, with the min-sum rule. LLRs are
 * ln P(0)/P(1) here, so that a decision is a float's sign bit. Both decoders give the
 * outputs x of the polar transform, as one bit_row for each.
 */
namespace gr::iterlink::simd {

inline constexpr std::size_t longest_polar_word = 1024;
inline constexpr std::size_t longest_polar_list = 32;

//! The inputs under a node of the code's tree. The root is node 1, and the children of
//! node i are 2 i and 2 i + 1.
enum class polar_node : std::uint8_t { all_frozen, all_free, mixed };

//! `llrs` are the rows of one frame, or of as many as a vector has floats.
extern dispatched<void(std::span<const polar_node> tree,
                       std::span<const float> llrs,
                       std::size_t lanes,
                       buffer<float>& scratch,
                       std::span<bit_row> outputs)>
    cancel_successively;

//! One frame, with as many paths as there are `metrics`. The likeliest has the least.
extern dispatched<void(std::span<const polar_node> tree,
                       std::span<const float> llrs,
                       std::span<float> metrics,
                       buffer<float>& scratch,
                       std::span<bit_row> outputs)>
    cancel_with_list;

//! The magnitude is the largest in the `sure` lanes, and else 1. `llrs` may be empty.
extern dispatched<void(std::span<const bit_row> decisions,
                       std::size_t lanes,
                       lane_mask sure,
                       std::span<float> llrs)>
    decisions_to_llrs;

} // namespace gr::iterlink::simd
