// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <gnuradio/iterlink/samples.h>

//! Arithmetic on the samples of time slots, with one slot or block in each vector lane.
namespace gr::iterlink::simd {

/*!
 * Flat fading. `by_path` has a run of coefficients for each receive and then each
 * transmit antenna, with `stride` between their starts. Unless it is empty, `by_slot`
 * gets the same coefficients slot after slot.
 */
extern dispatched<void(antenna_inputs transmitted,
                       const sample* by_path,
                       std::size_t stride,
                       antenna_outputs received,
                       std::span<sample> by_slot)>
    fade;

/*!
 * For each Alamouti block but the first, Y[k] Y[k-1]^H summed over the antennas and times
 * `factor`, or zeros if that is not finite. The output may be the first antenna's input.
 */
extern dispatched<void(
    antenna_inputs received, float factor, std::span<sample> correlations)>
    correlate_blocks;

/*!
 * For each sample y and its two coefficients g and h: conj(g) y, conj(h) y and conj(g) h,
 * each times 2 / N0, or zeros if they are not finite. N0 is taken as at least the
 * coefficients' energy over `highest_snr`.
 */
void match_superposed(std::span<const sample> received,
                      std::span<const sample> channel,
                      float noise_variance,
                      float highest_snr,
                      std::span<sample> observations);

} // namespace gr::iterlink::simd
