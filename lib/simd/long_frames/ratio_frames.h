// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/demap.h"
#include "simd/kernel.h"

#include <array>
#include <cstdint>
#include <optional>

/*!
 * The messages of a long frame, as likelihood ratios P(1) / P(0) in 16 bits. Each is the
 * top half of a float, which keeps its LLR within 0.004. That halves what an interleaver
 * must fetch from beyond the cache, and no stage needs a logarithm or an exponential.
 */
namespace gr::iterlink::simd {

using short_ratio = std::uint16_t;

inline constexpr short_ratio unknown_bit = 127 << 7;
//! 2^-26, which is about exp(-largest_ratio_llr).
inline constexpr short_ratio known_zero = (127 - 26) << 7;

// Each of these takes whole aligned vectors.

extern dispatched<void(const short_ratio* messages, std::span<float> ratios)> load_ratios;
extern dispatched<void(const short_ratio* messages, std::span<float> llrs)>
    short_ratios_to_llrs;
extern dispatched<void(std::span<const float> llrs, short_ratio* messages)>
    llrs_to_short_ratios;
//! The products, clipped to largest_ratio_llr. `factors` may be null.
extern dispatched<void(
    std::span<const float> ratios, const float* factors, short_ratio* messages)>
    store_ratios;
//! The clipped LLRs of the products. Returns how many wrong signs they expect.
extern dispatched<float(std::span<const float> ratios, const float* factors, float* llrs)>
    products_to_llrs;

/*!
 * Sixteen points that are the corners of a four-dimensional box, under any labelling. A
 * corner's likelihood is then the product of one factor for each of the box's edges.
 */
struct box_of_points {
    static constexpr std::size_t edges = 4;

    static std::optional<box_of_points> find_in(const point_table& points);

    std::array<std::array<float, edges>, edges> directions; //!< of each edge
    std::array<std::uint8_t, 16> labels; //!< of each corner, whose bits are its edges
};

//! For each vector of points, a vector of likelihood ratios along each edge.
extern dispatched<void(const box_of_points& box,
                       std::span<const float> observations,
                       std::span<short_ratio> projections)>
    project_on_edges;

/*!
 * The exact soft demapper. `messages` has a vector for each bit of each vector of points,
 * and gets the extrinsic messages in place of the a priori ones.
 */
extern dispatched<void(const box_of_points& box,
                       std::span<const short_ratio> projections,
                       short_ratio* messages)>
    demap_box;

} // namespace gr::iterlink::simd
