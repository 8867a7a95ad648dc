// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"
#include "simd/superpose.h"
#include "util/random.h"

#include <gnuradio/iterlink/samples.h>

#include <array>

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
    using phasors = std::array<std::complex<double>, rays>;

    static phasors make_phasors(double magnitude, std::span<const float> cycles);

    //! The first ray's angle, between 0 and 1/4 of the rays' spacing. That keeps all
    //! Doppler shifts distinct.
    double d_angle_offset;
    phasors d_phasors;
    phasors d_advances; //!< each ray's phase rotation over one call of next()
    simd::buffer<float> d_waves;
};

} // namespace gr::iterlink
