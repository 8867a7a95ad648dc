// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/decoding/accumulator.h"
#include "simd/demapping/demap.h"
#include "simd/kernel.h"

/*!
 * The demapper of a relay that hears two points at once, on the messages of
 * accumulator.h. A label is the XOR of the two points' labels. If the messages are of
 * pairs, it has one pair for each bit: the XOR, and above it the second point's bit.
 */
namespace gr::iterlink::simd {

//! For each vector of points, the likelihood of each label. `pairs` is from
//! pair_table_of().
void find_relay_likelihoods(const point_table& pairs,
                            std::span<const float> observations,
                            const accumulator_tracks& code,
                            buffer<float>& likelihoods);

//! Replaces the messages of the code's outputs. Without `feedback` it ignores them.
extern dispatched<void(
    const buffer<float>& likelihoods, accumulator_tracks& code, bool feedback)>
    demap_relay;

} // namespace gr::iterlink::simd
