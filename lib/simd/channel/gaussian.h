// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/batch.h"
#include "simd/kernel.h"

#include <array>
#include <complex>
#include <cstdint>
#include <span>

namespace gr::iterlink::simd {

/*!
 * Adds complex Gaussian noise of this variance, from a counter-based generator. Noise
 * sample n depends only on the key and n, so it does not matter how a stream is cut into
 * calls. `first` is the n of the first sample.
 */
extern dispatched<void(std::uint64_t key,
                       std::uint64_t first,
                       float variance,
                       std::span<std::complex<float>> samples)>
    add_gaussian;

using noise_seed = std::array<std::uint64_t, 2>;

/*!
 * Writes a row of LLRs for each row of bits: `mean` for a 1 and -`mean` for a 0,
 * plus real Gaussian noise of this variance. Each lane's noise depends on its seed alone.
 */
extern dispatched<void(std::span<const bit_row> bits,
                       std::span<const noise_seed> seeds,
                       float mean,
                       float variance,
                       std::span<float> rows)>
    noisy_llr_rows;

} // namespace gr::iterlink::simd
