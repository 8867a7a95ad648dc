// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <span>

namespace gr::iterlink::simd {

inline constexpr std::size_t wave_length = 64;

//! The weighted sum of complex waveforms. Each is stored as wave_length real parts,
//! followed by as many imaginary parts.
void superpose(std::span<const float> waves,
               std::span<const std::complex<float>> weights,
               std::span<std::complex<float>, wave_length> sum);

//! Writes exp(2 pi j x) for each phase x in `cycles`, in the layout that superpose()
//! takes.
void make_waves(std::span<const float> cycles, std::span<float> waves);

} // namespace gr::iterlink::simd
