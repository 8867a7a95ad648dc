// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <span>

namespace gr::iterlink::simd {

inline constexpr std::size_t wave_length = 64;

//! sum[t] = the sum over k of weights[k] x waves[k * wave_length + t].
void superpose(std::span<const float> waves,
               std::span<const std::complex<float>> weights,
               std::span<std::complex<float>, wave_length> sum);

} // namespace gr::iterlink::simd
