// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/detection/detector.h>
#include <gnuradio/iterlink/detection/tracking_statistics.h>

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

detector::sptr make_tracker(const space_time_code& signal);

} // namespace gr::iterlink::tracking
