// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"

#include <span>

namespace gr::iterlink::simd {

inline constexpr std::size_t max_group_bits = 12;
//! The floats that describe one group: its LLRs, or a probability for each label.
inline constexpr std::size_t max_group_values = 64;
inline constexpr std::size_t max_features = 6;

/*!
 * The hypotheses about one group of bits. An observation is `features` floats, and its
 * inner product with a label's coefficients is that label's log-likelihood.
 */
struct point_table {
    std::size_t bits = 0;
    std::size_t features = 0;
    std::vector<float> coefficients;

    //! Bits whose share of the log-likelihood, over that of label 0, no other bit
    //! changes.
    struct part {
        std::vector<std::size_t> bits;
        std::vector<float> coefficients;
    };
    //! Optional. Gray labellings fall into several, which are demapped apart.
    std::vector<part> parts{};

    void find_parts();
    bool bits_are_independent() const { return parts.size() == bits; }
};

//! Exact extrinsic LLRs. `priors` may be empty.
void demap(const point_table& points,
           std::span<const float> observations,
           std::span<const float> priors,
           std::span<float> extrinsics,
           buffer<float>& scratch);

//! The sum of each observation's expected inner product, given log-likelihoods x `scale`.
double expected_alignment(const point_table& points,
                          std::span<const float> observations,
                          float scale);

} // namespace gr::iterlink::simd
