// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <span>

namespace gr::iterlink::simd {

//! The extrinsics of whole copies of `bits` bits, one behind the other. Any span may be
//! empty.
void decode_repetition(std::size_t bits,
                       std::span<const float> data_prior,
                       std::span<const float> copies,
                       std::span<float> data_extrinsic,
                       std::span<float> copy_extrinsics);

} // namespace gr::iterlink::simd
