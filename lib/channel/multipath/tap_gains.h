// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/channel/taps.h"
#include "util/random.h"

#include <gnuradio/iterlink/channel/multipath.h>

#include <optional>

namespace gr::iterlink {

//! Throws if a value is out of its range, or the profile too long for the sample rate.
const multipath_config& checked(const multipath_config& config);

/*!
 * The gains of one pair of antennas' taps, at any time. A fading tap is a sum of rays
 * with random phases, from angles that are evenly spaced around the receiver.
 */
class tap_gains
{
public:
    tap_gains(const multipath_config& config, random_stream& random);

    //! Starts again as a new object would, but in the same memory.
    void draw(const multipath_config& config, random_stream& random);

    const multipath_profile::response& taps() const { return *d_taps; }

    //! They last until the next call.
    std::span<const sample> at(double seconds);

private:
    const multipath_profile::response* d_taps = nullptr;
    double d_doppler_hz = 0;
    simd::tap_rays d_rays;
    std::vector<sample> d_gains;
    std::optional<double> d_cycles; //!< of the largest shift, at which the gains hold
};

} // namespace gr::iterlink
