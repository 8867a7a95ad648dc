// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/tracking.h"
#include "simd/kernel.h"
#include "simd/long_frames/ratio_frames.h"

namespace gr::iterlink::simd {

//! The points of each lane that track_window() demaps at a time.
inline constexpr std::size_t tracked_points = 128;

struct tracked_window {
    std::size_t lane_points; //!< lane i starts at point i times this
    std::size_t first;       //!< of this window, in its lane
    //! A vector for each of the four bits of each point. The extrinsic messages replace
    //! the a priori ones.
    short_ratio* messages;
    const short_ratio* next_messages; //!< those of the next window, or null
};

/*!
 * track_blocks() and the demapper in one, for one antenna and points of four independent
 * bits. It takes no task.priors. The windows of a frame must come in order, since
 * `scratch` carries the forward filter from each to the next.
 */
extern dispatched<void(const point_table& points,
                       const tracking_task& task,
                       const tracked_window& window,
                       buffer<float>& scratch)>
    track_window;

} // namespace gr::iterlink::simd
