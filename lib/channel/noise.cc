// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/channel/noise.h>

#include "simd/channel/gaussian.h"
#include "util/checks.h"
#include "util/random.h"

#include <gnuradio/iterlink/simd/instruction_set.h>

#include <cmath>

namespace gr::iterlink {

double noise_variance(double snr_db)
{
    constexpr double lowest_db = -200;
    if (std::isnan(snr_db) || snr_db < lowest_db)
        refuse("the SNR must be at least {} dB, not {}", lowest_db, snr_db);
    return std::pow(10.0, -snr_db / 10);
}

gaussian_noise::gaussian_noise(std::uint64_t seed, std::uint64_t stream)
    : d_key(random_stream(seed, stream).next())
{
    instruction_set(); // a bad ITERLINK_SIMD throws here, not in the middle of a stream
}

void gaussian_noise::add(std::span<sample> samples, double variance)
{
    in_range("the noise variance", variance, 0, 1e30);
    simd::add_gaussian(d_key, d_position, static_cast<float>(variance), samples);
    d_position += samples.size();
}

} // namespace gr::iterlink
