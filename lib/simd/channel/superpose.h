// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <array>
#include <complex>
#include <span>

namespace gr::iterlink::simd {

inline constexpr std::size_t wave_length = 64;

/*!
 * A sum of complex sinusoids, which gives wave_length samples at a time. About the middle
 * of those samples each cosine is even and each sine odd, so one half gives the other.
 */
struct sinusoids {
    static constexpr std::size_t most = 64;
    template <class T>
    using each_one = std::array<T, most>;
    using half_wave = std::array<float, wave_length / 2>;

    std::size_t count = 0;
    //! Slow sinusoids are summed at a few times only, and the sum is interpolated.
    bool is_slow = false;
    //! The phasors in the middle of the next samples, and their rotation in each call.
    alignas(64) each_one<double> real;
    alignas(64) each_one<double> imaginary;
    alignas(64) each_one<double> advance_real;
    alignas(64) each_one<double> advance_imaginary;
    //! At 0.5, 1.5, and so on samples behind the middle.
    alignas(64) each_one<half_wave> cosines;
    alignas(64) each_one<half_wave> sines;
};

//! Gives all sinusoids one amplitude, and these phases in cycles.
extern dispatched<void(
    sinusoids& waves, double amplitude, const sinusoids::each_one<float>& cycles)>
    set_phases;

//! The frequencies are in cycles a sample.
extern dispatched<void(sinusoids& waves, const sinusoids::each_one<float>& frequencies)>
    set_frequencies;

//! Turns each phasor on by so many cycles.
extern dispatched<void(sinusoids& waves, const sinusoids::each_one<float>& cycles)>
    rotate;

extern dispatched<void(sinusoids& waves, std::span<std::complex<float>, wave_length> sum)>
    superpose;

} // namespace gr::iterlink::simd
