// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/modulation/space_time_code.h>
#include <gnuradio/iterlink/modulation/tracking_statistics.h>

/*!
 * The tracking receiver of differential Alamouti. Its detector only normalises a frame
 * and estimates its noise and Doppler. The demapper does the rest in every iteration,
 * with the Kalman smoother of simd/demapping/tracking.h.
 */
namespace gr::iterlink::tracking {

//! A frame's observations, by their meaning.
struct frame {
    //! Each antenna's samples in turn, as floats, at a mean power of 1.
    std::span<const float> samples{};
    tracking_statistics statistics{};

    //! From a demapper's coded prior, which may be empty and may hold anything.
    static frame read(std::span<const float> observations);
};

//! Writes a frame's observations, and returns the linear SNR that it estimates.
double observe(antenna_inputs received, std::span<sample> observations);

//! Throws if the signal tracks another number of receive antennas.
void require_tracked_antennas(const space_time_code& signal, int rx_antennas);

std::unique_ptr<siso> make_demapper(const space_time_code& signal, int bits);

} // namespace gr::iterlink::tracking
