// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink {

/*!
 * What the tracking receiver of a differential link estimates once for each frame. Both
 * variances are relative to the mean received power, and lie from 0.001 to 1.
 *
 * A stream of observations holds complex items only, so a frame's statistics travel as
 * one such item behind its samples.
 */
struct tracking_statistics {
    //! The variance of the noise in one sample.
    float noise_variance = 1;
    //! The variance of a noiseless sample's change from one Alamouti block to the next.
    float drift_variance = 0;

    //! The observations that the statistics add to a frame.
    static constexpr int items = 1;

    sample to_item() const { return { noise_variance, drift_variance }; }
    static tracking_statistics from_item(sample item)
    {
        return { item.real(), item.imag() };
    }
};

} // namespace gr::iterlink
