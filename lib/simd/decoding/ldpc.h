// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <span>
#include <vector>

/*
 * Layered belief propagation. `totals` holds each variable's posterior LLR, and
 * `messages` what each check last said to each of its variables. Both must be aligned for
 * vectors.
 */
namespace gr::iterlink::simd {

//! The checks of a layer, updated together. It is the same on every instruction set.
inline constexpr std::size_t layer_checks = 16;
//! The total of a variable that only fills a layer or a lane: a certain zero.
inline constexpr float filler_llr = -1e4F;

//! Rounding leaves about this much where nothing is known.
inline constexpr float undecided_llr = 1e-5F;

enum class check_rule { sum_product, min_sum };

//! Groups of checks. A group lists the first variable of each check, then the second, and
//! so on.
struct check_groups {
    std::vector<std::uint32_t> weights;
    std::vector<std::uint32_t> variables;
};

//! For one word, in groups of layer_checks. The last of `totals` is the filler.
void iterate_word(const check_groups& layers,
                  check_rule rule,
                  std::span<float> totals,
                  std::span<float> messages);

//! Whether every check holds. A total of 0 decides nothing, and fails its checks.
bool word_is_solved(const check_groups& layers, std::span<const float> totals);

//! The words that the two functions below take side by side, a variable to each vector.
std::size_t batch_words();

//! For a batch, in groups of one check, the lightest first.
void iterate_batch(const check_groups& checks,
                   check_rule rule,
                   std::span<float> totals,
                   std::span<float> messages);

//! A bit for each word of a batch that is solved.
unsigned solved_words(const check_groups& checks, std::span<const float> totals);

} // namespace gr::iterlink::simd
