// SPDX-License-Identifier: GPL-3.0-or-later
// Conventional differential detection. Given the block before it, a received block is
// Gaussian:
//
//     Y[k] = fit S[k] Y[k-1] + residual,
//
// where S[k] is the matrix of the transmitted point. So a point's log-likelihood is 2 fit
// / variance times its inner product with the correlation Y[k] Y[k-1]^H, where `variance`
// is that of the residual. In Clarke fading this factor is 2r / ((1 + N0)^2 - r^2), with
// r = J0(4 pi doppler). The receiver knows neither `fit` nor `variance`, and estimates
// both for each frame by expectation maximisation over the unknown points.
#include "detection/observations.h"
#include "simd/signal/slots.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::iterlink {
namespace {

//! This many blocks give the factor within a few per cent, which costs under 0.01 dB.
constexpr std::size_t min_blocks_to_fit = 4096;
constexpr std::size_t max_stride = 32;
constexpr int max_iterations = 50;
constexpr double lowest_fit = 1e-3;

struct block_pair {
    std::array<sample, 2> correlation{};
    float energy_before = 0;
    float energy_now = 0;

    bool usable() const
    {
        return std::isfinite(energy_before + energy_now) &&
               energy_before * 1.0 * energy_now > 0;
    }
};

block_pair pair_at(antenna_inputs received, std::size_t block)
{
    block_pair pair;
    for (const auto& antenna : received) {
        const sample* before = &antenna[2 * block];
        const sample* now = before + 2;
        pair.correlation[0] +=
            now[0] * std::conj(before[0]) + std::conj(now[1]) * before[1];
        pair.correlation[1] +=
            now[0] * std::conj(before[1]) - std::conj(now[1]) * before[0];
        pair.energy_before += std::norm(before[0]) + std::norm(before[1]);
        pair.energy_now += std::norm(now[0]) + std::norm(now[1]);
    }
    return pair;
}

struct channel_fit {
    double factor = 0;
    double snr = 0;
};

channel_fit
fit_channel(const constellation& points, antenna_inputs received, std::size_t blocks)
{
    const std::size_t stride =
        std::clamp<std::size_t>(blocks / min_blocks_to_fit, 1, max_stride);
    std::vector<sample> correlations;
    double energy_before = 0;
    double energy_now = 0;
    for (std::size_t block = 0; block < blocks; block += stride) {
        const block_pair pair = pair_at(received, block);
        if (!pair.usable())
            continue;
        correlations.insert(correlations.end(), pair.correlation.begin(),
                            pair.correlation.end());
        energy_before += pair.energy_before;
        energy_now += pair.energy_now;
    }
    if (correlations.empty())
        return {};

    // From here on the mean power of a sample is 1.
    const auto samples = static_cast<double>(correlations.size() * received.size());
    const double power = energy_before / samples;
    for (sample& correlation : correlations)
        correlation = sample(std::complex<double>(correlation) / power);
    const double power_now = energy_now / energy_before;

    const simd::point_table table =
        point_table_of(space_time_code(points, { space_time_scheme::differential }));
    channel_fit result{ .factor = 2 * highest_snr };
    for (int round = 0; round < max_iterations; ++round) {
        const double inner_product = simd::expected_inner_product(
            table, as_floats(correlations), static_cast<float>(result.factor));
        const double fit = std::max(inner_product / samples, lowest_fit);
        const double variance = std::max(power_now - fit * fit, fit * fit / highest_snr);
        const double earlier = std::exchange(result.factor, 2 * fit / variance);
        result.snr = fit * fit / variance;
        if (std::abs(result.factor - earlier) < 1e-3 * earlier)
            break;
    }
    result.factor /= power;
    return result;
}

} // namespace

double compare_blocks(const constellation& points,
                      antenna_inputs received,
                      std::span<sample> observations)
{
    const std::size_t blocks = observations.size() / 2;
    const channel_fit fitted = fit_channel(points, received, blocks);
    simd::correlate_blocks(received, static_cast<float>(fitted.factor), observations);
    return fitted.snr;
}

} // namespace gr::iterlink
