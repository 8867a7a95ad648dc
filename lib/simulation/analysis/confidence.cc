// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/simulation/confidence.h>

#include "util/checks.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/limits.h>

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

namespace gr::iterlink {
namespace {

constexpr double tail = 0.025;
constexpr double normal_quantile = 1.959964;

double gamma_quantile(double mean, double variance, double probability)
{
    // Past this shape the distribution is normal, and Boost's search is slow.
    constexpr double largest_shape = 1e6;
    if (mean * mean >= largest_shape * variance)
        return mean +
               std::copysign(normal_quantile, probability - 0.5) * std::sqrt(variance);
    return boost::math::gamma_p_inv(mean * mean / variance, probability) * variance /
           mean;
}

} // namespace

interval frame_error_interval(double frames, double frame_errors)
{
    const double right = in_range("frames", frames, 1, 1e19) -
                         in_range("frame_errors", frame_errors, 0, frames);
    return { frame_errors == 0 ? 0
                               : boost::math::ibeta_inv(frame_errors, right + 1, tail),
             right == 0 ? 1 : boost::math::ibeta_inv(frame_errors + 1, right, 1 - tail) };
}

interval bit_error_interval(const bit_error_sums& sums)
{
    if (sums.errors == 0)
        return { 0, frame_error_interval(sums.frames, 0).high / 2 };
    if (sums.frames < 2)
        return {};
    const double few_frames =
        quantile(boost::math::students_t(sums.frames - 1), 1 - tail) / normal_quantile;
    const double variance =
        std::max(0.0, sums.squares - sums.errors * sums.errors / sums.frames) *
        sums.frames / (sums.frames - 1) * few_frames * few_frames;
    const double next =
        std::max(sums.worst, sums.bits / sums.frames / 2 /
                                 std::pow(std::max(1.0, sums.frame_errors), 1.5));
    return { gamma_quantile(sums.errors, variance, tail) / sums.bits,
             std::min(1.0, gamma_quantile(sums.errors + next, variance + next * next,
                                          1 - tail) /
                               sums.bits) };
}

double
outage_probability(double snr_db, double bits_per_slot, int tx_antennas, int rx_antennas)
{
    const int paths = in_range("tx_antennas", tx_antennas, 1, limits::antennas) *
                      in_range("rx_antennas", rx_antennas, 1, limits::antennas);
    const double needed = std::exp2(in_range("bits_per_slot", bits_per_slot, 0, 64)) - 1;
    return boost::math::gamma_p(paths, needed * tx_antennas * noise_variance(snr_db));
}

} // namespace gr::iterlink
