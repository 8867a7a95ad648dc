// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/channel/superpose.h"
#include "util/random.h"

#include <gnuradio/iterlink/samples.h>

#include <memory>

namespace gr::iterlink {

/*!
 * Clarke's fading model as a sum of sinusoids: rays of equal power and random phase, with
 * angles of arrival evenly spaced around the receiver. This gives the mean power exactly,
 * and the autocorrelation J0 up to a lag of 8 / doppler. The number of rays is prime,
 * because two opposite rays would sum along a fixed axis and make deep fades too
 * frequent.
 */
class clarke_process
{
public:
    //! Each of a channel's `paths` gets different angles of arrival.
    clarke_process(int path, int paths, double doppler, random_stream& random);

    void set_doppler(double doppler);
    //! Writes the next channel coefficients.
    void next(std::span<sample, simd::wave_length> gains);

private:
    static constexpr std::size_t rays = 61;

    //! The first ray's angle, between 0 and 1/4 of the rays' spacing. That keeps all
    //! Doppler shifts distinct.
    double d_angle_offset;
    simd::sinusoids::each_one<float> d_shifts{}; //!< in cycles a sample
    std::unique_ptr<simd::sinusoids> d_rays;
};

} // namespace gr::iterlink
