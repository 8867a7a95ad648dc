// SPDX-License-Identifier: GPL-3.0-or-later
#include "detection/tracker.h"

#include "detection/observations.h"
#include "simd/demapping/tracking.h"
#include "simd/signal/samples.h"

#include <algorithm>
#include <cmath>

namespace gr::iterlink::tracking {
namespace {

constexpr double least_noise = 1e-3;

//! The mean square of the change in energy over `lag` blocks, as a share of pure noise's.
double
energy_change(std::span<const float> energies, std::size_t lag, std::size_t antennas)
{
    const double sum = simd::squared_change(energies, lag);
    return energies.size() > lag
               ? sum / static_cast<double>((energies.size() - lag) * 4 * antennas)
               : 0;
}

class tracking_demapper final : public siso
{
public:
    tracking_demapper(const stage_shape& shape, const space_time_code& signal)
        : siso(shape),
          d_antennas(signal.config().tracked_antennas),
          d_points(point_table_of(signal)),
          d_correlations(std::size_t{ 2 } *
                         signal.points().symbols_for(static_cast<int>(data_size())))
    {
    }

private:
    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        const auto [samples, statistics] = frame::read(io.coded_prior);
        const simd::tracking_task task{ .antennas = d_antennas,
                                        .samples = samples,
                                        .noise = statistics.noise_variance,
                                        .drift = statistics.drift_variance,
                                        .priors = io.data_prior };
        simd::track_blocks(d_points, task, d_correlations, d_scratch);
        simd::demap(d_points, d_correlations, io.data_prior, io.data_extrinsic,
                    d_scratch);
    }

    std::size_t d_antennas;
    simd::point_table d_points;
    simd::buffer<float> d_correlations;
    simd::buffer<float> d_scratch;
};

// A method of moments. Differential encoding is unitary, so a block's energy changes only
// by noise and by fading. With a signal power S, energy_change() is 1 - S^2 r^2, where r
// is the fading's correlation over the lag. Two lags then give both S and r.
double normalise_and_estimate(antenna_inputs received, std::span<sample> observations)
{
    const std::size_t slots = received[0].size();
    const auto samples =
        observations.first(observations.size() - tracking_statistics::items);
    auto out = samples.begin();
    for (const auto antenna : received)
        out = std::copy(antenna.begin(), antenna.end(), out);
    simd::normalise_power(samples);
    std::vector<float> energies(slots / 2);
    for (std::size_t first = 0; first < samples.size(); first += slots)
        simd::add_pair_energies(samples.subspan(first, slots), energies);

    constexpr std::size_t long_lag = 5;
    const double near =
        std::clamp(1 - energy_change(energies, 1, received.size()), 0.01, 1.0);
    const double far = 1 - energy_change(energies, long_lag, received.size());
    // 1 - r^2 grows with the square of the lag.
    const double loss = std::max(0.0, 1 - far / near) / (long_lag * long_lag - 1);
    const double signal = std::min(std::sqrt(near * (1 + loss)), 1 - least_noise);
    // Smooth fading is no random walk, and needs more drift than it has. Too little makes
    // the loop overconfident, and too much delays its cliff. These were tuned at Dopplers
    // of 0.001 to 0.01.
    const double drift = signal * (0.03 * (1 - signal) + 2.7 * std::pow(loss, 2.0 / 3));
    const tracking_statistics statistics{ static_cast<float>(1 - signal),
                                          static_cast<float>(drift) };
    observations.back() = statistics.to_item();
    return signal / (1 - signal);
}

class tracker final : public detector
{
public:
    explicit tracker(const space_time_code& signal)
        : detector(signal,
                   { .streams = signal.tx_antennas(),
                     .group_bits = signal.group_bits(),
                     .coherent = false,
                     .rx_antennas = signal.config().tracked_antennas })
    {
    }

    int observations_for(int bits) const override
    {
        return shape().rx_antennas * signal().slots_for(bits) +
               tracking_statistics::items;
    }

private:
    double reduce(antenna_inputs received,
                  std::span<const sample> /*gains*/,
                  float /*noise_variance*/,
                  std::span<sample> observations) const override
    {
        return normalise_and_estimate(received, observations);
    }

    std::unique_ptr<siso> stage_for(int bits, std::size_t /*lanes*/) const override
    {
        return std::make_unique<tracking_demapper>(shape_of_stage(bits), signal());
    }
};

} // namespace

frame frame::read(std::span<const float> observations)
{
    if (observations.empty())
        return {};
    const auto item = observations.last(2 * tracking_statistics::items);
    const auto [noise, drift] = tracking_statistics::from_item({ item[0], item[1] });
    const auto bounded = [](float variance) {
        return variance < 1 ? std::max(variance, float{ least_noise }) : 1;
    };
    return { observations.first(observations.size() - item.size()),
             { bounded(noise), bounded(drift) } };
}

detector::sptr make_tracker(const space_time_code& signal)
{
    return std::make_shared<tracker>(signal);
}

} // namespace gr::iterlink::tracking
