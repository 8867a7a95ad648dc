// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <gnuradio/iterlink/samples.h>

//! Loops over runs of samples that VOLK lacks. An output may be its input.
namespace gr::iterlink::simd {

// These two sum in pieces, since a float would lose precision over a whole burst.
extern dispatched<sample(std::span<const sample> samples)> mean_sample;
extern dispatched<double(std::span<const sample> samples)> total_energy;

extern dispatched<void(sample value, std::span<sample> samples)> fill_samples;

//! (in + offset) scale.
extern dispatched<void(
    std::span<const sample> in, sample offset, float scale, sample* out)>
    shift_and_scale;

//! Zeros stand in for the samples whose energy is not a number under `most_energy`.
extern dispatched<void(std::span<const sample> in, float most_energy, sample* out)>
    limit_samples;

//! Zeroes what is not finite, and scales the rest to a mean power of 1 at any level.
extern dispatched<void(std::span<sample> samples)> normalise_power;

//! Gives each sample a magnitude of about 1, at any level. A zero stays one.
extern dispatched<void(std::span<sample> samples)> keep_phases;

//! Adds weight in[i + lag] conj(in[i]) to sums[i].
extern dispatched<void(
    const sample* in, std::size_t lag, float weight, std::span<sample> sums)>
    add_delayed_products;

//! sums[i] is the sum over r of weights[r] rows[r][i].
extern dispatched<void(
    std::span<const sample* const> rows, const float* weights, std::span<sample> sums)>
    weigh_rows;

//! Adds the energy of each two samples to its sum.
extern dispatched<void(std::span<const sample> samples, std::span<float> sums)>
    add_pair_energies;

//! The sum of (values[i + lag] - values[i])^2.
extern dispatched<double(std::span<const float> values, std::size_t lag)> squared_change;

extern dispatched<float(std::span<const sample> samples)> peak_energy;

} // namespace gr::iterlink::simd
