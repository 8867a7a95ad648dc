// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/batch.h"
#include "simd/decoding/ldpc.h"

/*!
 * The decoder of ldpc.h for a batch, with one codeword in each lane and one vector for
 * each variable. The checks come in groups of one, sorted by increasing degree.
 */
namespace gr::iterlink::simd {

/*!
 * The steps of a fixed_llr in one unit of an LLR, for the sum-product rule. Its weak
 * messages matter, and the usual 16 would cost 0.02 dB. With this number, the rule's
 * approximation needs no coefficient.
 */
inline constexpr float sum_product_steps = 58;

//! One iteration on the `pending` lanes. The others stay as they are. With floats the
//! rule is the exact sum-product.
void iterate_batch(const check_groups& checks,
                   std::span<float> totals,
                   std::span<float> messages,
                   lane_mask pending);
void iterate_batch(const check_groups& checks,
                   check_rule rule,
                   std::span<fixed_llr> totals,
                   std::span<fixed_llr> messages,
                   lane_mask pending);

//! One iteration on every lane. The `fresh` ones start a word, and ignore their messages.
void iterate_stream(const check_groups& checks,
                    check_rule rule,
                    std::span<fixed_llr> totals,
                    std::span<fixed_llr> messages,
                    lane_mask fresh);
//! The same by the min-sum rule.
void iterate_stream(const check_groups& checks,
                    std::span<byte_llr> totals,
                    std::span<byte_llr> messages,
                    lane_mask fresh);

//! The lanes among `pending` that satisfy every check, and have no LLR of 0.
lane_mask solved_words(const check_groups& checks,
                       std::span<const float> totals,
                       lane_mask pending);
lane_mask solved_words(const check_groups& checks,
                       std::span<const fixed_llr> totals,
                       lane_mask pending);
lane_mask solved_words(const check_groups& checks,
                       std::span<const byte_llr> totals,
                       lane_mask pending);

} // namespace gr::iterlink::simd
