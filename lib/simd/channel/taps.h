// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <complex>
#include <span>
#include <vector>

//! The taps of a multipath channel, with a tap or a frequency in each vector lane.
namespace gr::iterlink::simd {

//! Taps and frequencies are padded to a multiple of this, which any vector divides.
inline constexpr std::size_t tap_multiple = 16;

inline std::size_t padded_taps(std::size_t count)
{
    return (count + tap_multiple - 1) / tap_multiple * tap_multiple;
}

//! Each array has a row for each ray, with a value for each of the padded taps.
struct tap_rays {
    std::vector<float> amplitudes;
    std::vector<float> phases; //!< in cycles
    std::vector<float> shifts; //!< as shares of the largest Doppler shift
};

//! Replaces angles in cycles by their cosines.
extern dispatched<void(std::span<float> angles)> take_cosines;

//! Adds each tap's rays to its gain, once the largest shift has turned by so many
//! `cycles`.
extern dispatched<void(
    const tap_rays& rays, double cycles, std::span<std::complex<float>> gains)>
    add_rays;

//! Value n is the sum over the taps of gain exp(j 2 pi (first + n) step). Both parts are
//! padded.
extern dispatched<void(std::span<const std::complex<float>> gains,
                       std::span<const float> steps,
                       int first,
                       std::span<float> real,
                       std::span<float> imaginary)>
    frequency_response;

} // namespace gr::iterlink::simd
