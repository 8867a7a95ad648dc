// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <span>
#include <vector>

// Layered belief propagation for LDPC codes (Hocevar, "A Reduced Complexity Decoder
// Architecture via Layered Decoding of LDPC Codes"). `totals` holds each variable node's
// a posteriori LLR, and `messages` the latest check-to-variable message on each edge.
// Both must be aligned for vectors.
namespace gr::iterlink::simd {

//! The number of checks in a layer, which are updated together. It is the same on every
//! instruction set.
inline constexpr std::size_t layer_checks = 16;
//! The LLR of a filler variable, which only pads a layer: a known zero bit.
inline constexpr float filler_llr = -1e4F;

//! An LLR up to this size counts as 0, since rounding leaves about this much where
//! nothing is known.
inline constexpr float undecided_llr = 1e-5F;

//! The smallest magnitude alone overestimates a check's reliability, so normalised
//! min-sum scales it down.
inline constexpr float min_sum_scale = 0.8F;

enum class check_rule { sum_product, min_sum };

//! Parity checks in groups of one size. For each group, `variables` lists the first
//! variable node of each check, then the second, and so on.
struct check_groups {
    std::vector<std::uint32_t> weights; //!< the degree of each group's checks
    std::vector<std::uint32_t> variables;
};

//! One iteration on one codeword, in groups of layer_checks. The last of `totals` is the
//! filler variable.
void iterate_word(const check_groups& layers,
                  check_rule rule,
                  std::span<float> totals,
                  std::span<float> messages);

//! Whether the hard decisions satisfy every check. An LLR of 0 gives no decision, and
//! fails its checks.
bool word_is_solved(const check_groups& layers, std::span<const float> totals);

} // namespace gr::iterlink::simd
