// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <span>

namespace gr::iterlink::simd {

/*!
 * Decodes a repetition code. `copies` holds the LLRs of complete copies of `bits` bits,
 * one after another. Each extrinsic LLR is the sum of all the other LLRs of the same bit.
 * Any span may be empty.
 */
void decode_repetition(std::size_t bits,
                       std::span<const float> data_prior,
                       std::span<const float> copies,
                       std::span<float> data_extrinsic,
                       std::span<float> copy_extrinsics);

} // namespace gr::iterlink::simd
