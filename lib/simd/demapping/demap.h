// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"
#include "simd/kernel.h"

#include <span>

namespace gr::iterlink::simd {

inline constexpr std::size_t max_group_bits = 12;
//! The most floats that describe one group: its LLRs, or a probability for each label.
inline constexpr std::size_t max_group_values = 64;
inline constexpr std::size_t max_features = 6;

/*!
 * The hypotheses about one group of bits, one for each label. An observation is
 * `features` floats, and its inner product with a label's coefficients is that label's
 * log-likelihood.
 */
struct point_table {
    std::size_t bits = 0;
    std::size_t features = 0;
    std::vector<float> coefficients;

    //! A subset of the bits whose contribution to the log-likelihood, relative to label
    //! 0, does not depend on the other bits.
    struct part {
        std::vector<std::size_t> bits;
        std::vector<float> coefficients;
        //! If four features or fewer matter: four that include them, and the coefficients
        //! of those. Otherwise both are empty.
        std::vector<std::size_t> axes{};
        std::vector<float> on_axes{};
    };
    //! Optional, and filled by find_parts(). A Gray labelling splits into several parts,
    //! which are demapped separately.
    std::vector<part> parts{};

    void find_parts();
    bool bits_are_independent() const { return parts.size() == bits; }
};

//! The arguments of demap().
struct demapping {
    std::span<const float> observations;
    std::span<const float> priors;
    std::span<float> extrinsics;
    std::size_t lanes;
};

/*!
 * The exact (log-MAP) soft demapper. With m(x) the log-likelihood of label x plus the a
 * priori LLRs of its ones, the extrinsic LLR of bit j is
 *
 *     ln(sum of exp m(x) with x_j = 1) - ln(sum of exp m(x) with x_j = 0) - prior_j.
 *
 * `priors` may be empty. With more than 1 of `lanes`, the spans are the rows of a batch.
 */
void demap(const point_table& points,
           std::span<const float> observations,
           std::span<const float> priors,
           std::span<float> extrinsics,
           buffer<float>& scratch,
           std::size_t lanes = 1);

/*!
 * The a posteriori mean of the inner product of an observation with the labels'
 * coefficients, summed over the observations. The log-likelihoods are taken as `scale`
 * times the inner products. This is the expectation step of a channel estimator.
 */
extern dispatched<double(
    const point_table& points, std::span<const float> observations, float scale)>
    expected_inner_product;

} // namespace gr::iterlink::simd
