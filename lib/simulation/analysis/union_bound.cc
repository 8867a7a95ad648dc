// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/analysis/union_bound.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <boost/math/distributions/gamma.hpp>

#include <numbers>

namespace gr::iterlink {
namespace {

std::vector<double> one_bit_distances(const constellation& points)
{
    const int width = points.symbols_per_point();
    std::vector<double> distances;
    for (int label = 0; label < 1 << points.bits_per_point(); ++label) {
        for (int bit = 0; bit < points.bits_per_point(); ++bit) {
            double& distance = distances.emplace_back();
            for (int symbol = 0; symbol < width; ++symbol)
                distance +=
                    1.0 * width *
                    std::norm(points.symbols()[label * width + symbol] -
                              points.symbols()[(label ^ 1 << bit) * width + symbol]);
        }
    }
    return distances;
}

//! For each trellis step, at this SNR: the expected wrong bits, and the expected events.
error_bound union_at(double snr,
                     const std::vector<double>& distances,
                     const distance_spectrum& spectrum)
{
    constexpr int angles = 24;
    error_bound sum;
    for (int angle = 0; angle < angles; ++angle) {
        const double sine = std::sin(std::numbers::pi / 2 * (angle + 0.5) / angles);
        double one_bit = 0;
        for (const double distance : distances)
            one_bit += std::exp(-snr * distance / (4 * sine * sine)) /
                       static_cast<double>(distances.size());
        double event = 0.5 / angles;
        for (std::size_t weight = 0; weight < spectrum.events.size();
             ++weight, event *= one_bit) {
            sum.ber += event * spectrum.wrong_bits[weight];
            sum.fer += event * spectrum.events[weight];
        }
    }
    return sum;
}

} // namespace

error_bound feedback_union_bound(const block_fading_frame& frame, double snr_db)
{
    const std::vector<double> distances = one_bit_distances(frame.points);
    const double noise = noise_variance(snr_db);

    // Steps of 0.05 dB, over the SNRs at which a frame goes from lost to safe.
    const boost::math::gamma_distribution<double> gain(
        frame.tx_antennas * frame.rx_antennas, 1.0 / frame.tx_antennas);
    const auto share_below = [&](double snr) {
        return boost::math::cdf(gain, snr * noise);
    };
    error_bound bound{ 0.5 * share_below(0.01), share_below(0.01) };
    for (int step = -400; step < 800; ++step) {
        const auto snr_at = [&](double offset) {
            return std::pow(10, (step + offset) / 200);
        };
        const double share = share_below(snr_at(1)) - share_below(snr_at(0));
        const error_bound step_errors = union_at(snr_at(0.5), distances, frame.spectrum);
        bound.ber += share * std::min(0.5, step_errors.ber);
        bound.fer += share * std::min(1.0, step_errors.fer * frame.data_bits);
    }
    return bound;
}

} // namespace gr::iterlink
