// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <cstdint>
#include <span>

namespace gr::iterlink::simd {

/*!
 * Adds complex Gaussian noise of this variance, from a counter-based generator. Noise
 * sample n depends only on the key and n, so it does not matter how a stream is cut into
 * calls. `first` is the n of the first sample.
 */
void add_gaussian(std::uint64_t key,
                  std::uint64_t first,
                  float variance,
                  std::span<std::complex<float>> samples);

} // namespace gr::iterlink::simd
