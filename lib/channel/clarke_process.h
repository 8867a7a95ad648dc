// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/random.h"
#include "simd/buffer.h"
#include "simd/superpose.h"

#include <gnuradio/iterlink/samples.h>

#include <array>

namespace gr::iterlink {

/*!
 * A sum of rays of equal power and random phase, evenly spaced around the receiver.
 * That gives the mean power exactly, and J0 up to a lag of 8 / doppler. Their number is
 * prime: opposite rays would keep a fixed axis, and make deep fades too frequent.
 */
class clarke_process
{
public:
    //! Each of a channel's paths gets rays at angles of its own.
    clarke_process(int path, int paths, double doppler, random_stream& random);

    void set_doppler(double doppler);
    void next(std::span<sample, simd::wave_length> gains);

private:
    static constexpr std::size_t rays = 61;
    using phasors = std::array<std::complex<double>, rays>;

    static phasors of_size(double size, std::span<const float> turns);

    double
        d_offset; //!< inside (0, 1/4) of the rays' spacing, which keeps all shifts apart
    phasors d_phasors;
    phasors d_advances; //!< over one call of next()
    simd::buffer<float> d_waves;
};

} // namespace gr::iterlink
