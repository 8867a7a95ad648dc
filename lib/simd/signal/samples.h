// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

//! Loops over runs of samples that VOLK lacks. An output may be its input.
namespace gr::iterlink::simd {

// These two sum in pieces, since a float would lose precision over a whole burst.
sample mean_sample(std::span<const sample> samples);
double total_energy(std::span<const sample> samples);

void fill_samples(sample value, std::span<sample> samples);

//! (in + offset) scale.
void shift_and_scale(std::span<const sample> in, sample offset, float scale, sample* out);

//! Zeros stand in for the samples whose energy is not a number under `most_energy`.
void limit_samples(std::span<const sample> in, float most_energy, sample* out);

//! Zeroes what is not finite, and scales the rest to a mean power of 1 at any level.
void normalise_power(std::span<sample> samples);

//! Gives each sample a magnitude of about 1, at any level. A zero stays one.
void keep_phases(std::span<sample> samples);

//! Adds weight in[i + lag] conj(in[i]) to sums[i].
void add_delayed_products(const sample* in,
                          std::size_t lag,
                          float weight,
                          std::span<sample> sums);

//! The weighted sum of rows as long as `sums`, which follow each other.
void weigh_rows(const sample* rows,
                std::span<const float> weights,
                std::span<sample> sums);

//! Adds the energy of each two samples to its sum.
void add_pair_energies(std::span<const sample> samples, std::span<float> sums);

//! The sum of (values[i + lag] - values[i])^2.
double squared_change(std::span<const float> values, std::size_t lag);

float peak_energy(std::span<const sample> samples);

} // namespace gr::iterlink::simd
