// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <span>

namespace gr::iterlink::simd {

inline constexpr std::size_t wave_length = 64;

//! The weighted sum of complex waves, each held as its real parts and then its imaginary.
void superpose(std::span<const float> waves,
               std::span<const std::complex<float>> weights,
               std::span<std::complex<float>, wave_length> sum);

//! Values of size 1 at these angles, in turns, and in that layout.
void make_waves(std::span<const float> turns, std::span<float> waves);

} // namespace gr::iterlink::simd
