// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/delay_doppler_filter.h"

#include "simd/signal/samples.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace gr::iterlink::ofdm {
namespace {

using complex = std::complex<double>;
using rows = std::vector<sample>;

constexpr std::size_t most_taps = 128;
//! A tap whose prior SNR is lower gains nothing from being estimated.
constexpr double least_snr = 0.15;

//! The orthonormal DCT-II along the groups, or its inverse, of some components.
class cosine_basis
{
public:
    cosine_basis(int groups, int components) : d_groups(groups), d_components(components)
    {
        std::vector<float> cosines(std::size_t{ 4 } * groups);
        for (std::size_t index = 0; index < cosines.size(); ++index)
            cosines[index] = static_cast<float>(
                std::cos(std::numbers::pi * static_cast<double>(index) / (2 * groups)));
        for (int component = 0; component < components; ++component) {
            const float scale =
                std::sqrt((component == 0 ? 1.0F : 2.0F) / static_cast<float>(groups));
            for (int group = 0, angle = component; group < groups; ++group) {
                d_values.push_back(scale * cosines[angle]);
                angle +=
                    2 * component - (angle + 2 * component < 4 * groups ? 0 : 4 * groups);
            }
        }
    }

    rows analyse(const rows& tracks) const
    {
        const std::size_t width = tracks.size() / d_groups;
        rows components(d_components * width);
        std::vector<const sample*> starts(d_groups);
        for (std::size_t group = 0; group < d_groups; ++group)
            starts[group] = &tracks[group * width];
        for (std::size_t component = 0; component < d_components; ++component)
            simd::weigh_rows(starts, &d_values[component * d_groups],
                             std::span(components).subspan(component * width, width));
        return components;
    }

    //! Only components with some power in `spectrum` count.
    void synthesise(const rows& components,
                    const std::vector<double>& spectrum,
                    rows& tracks) const
    {
        const std::size_t width = tracks.size() / d_groups;
        std::vector<const sample*> starts;
        std::vector<const float*> cosines;
        for (std::size_t component = 0; component < d_components; ++component) {
            if (spectrum[component] > 0) {
                starts.push_back(&components[component * width]);
                cosines.push_back(&d_values[component * d_groups]);
            }
        }
        std::vector<float> weights(starts.size());
        for (std::size_t group = 0; group < d_groups; ++group) {
            std::ranges::transform(cosines, weights.begin(),
                                   [=](const float* row) { return row[group]; });
            simd::weigh_rows(starts, weights.data(),
                             std::span(tracks).subspan(group * width, width));
        }
    }

private:
    std::size_t d_groups;
    std::size_t d_components;
    std::vector<float> d_values;
};

//! Solves (G + diag(1 / priors)) c = t on some taps, by Cholesky's method.
class tap_solver
{
public:
    tap_solver(const std::vector<complex>& gram, const std::vector<double>& priors)
    {
        for (std::size_t tap = 0; tap < priors.size(); ++tap)
            if (priors[tap] * gram[0].real() > least_snr)
                d_taps.push_back(tap);
        std::sort(d_taps.begin(), d_taps.end(),
                  [&](auto a, auto b) { return priors[a] > priors[b]; });
        d_taps.resize(std::min(d_taps.size(), most_taps));

        const auto count = std::ssize(d_taps);
        // Neighbouring taps look alike in the band, so a ridge keeps the matrix definite.
        Eigen::MatrixXcd matrix(count, count);
        for (Eigen::Index row = 0; row < count; ++row) {
            const std::size_t a = d_taps[row];
            for (Eigen::Index column = 0; column < row; ++column) {
                const std::size_t b = d_taps[column];
                matrix(row, column) = a >= b ? gram[a - b] : std::conj(gram[b - a]);
            }
            matrix(row, row) = (1 + 1e-6) * gram[0].real() + 1 / priors[a];
        }
        // Rounding in the transform that gave `gram` can outweigh that ridge at a high
        // SNR.
        for (double ridge = 1e-6;
             d_factor.compute(matrix).info() != Eigen::Success && ridge < 1; ridge *= 10)
            matrix.diagonal().array() += ridge * gram[0].real();
        // A pivot is 1 / prior, plus what the stronger taps leave of this one's energy.
        for (Eigen::Index row = 0; row < count; ++row)
            d_fitted +=
                std::max(0.0, 1 - 1 / (priors[d_taps[row]] *
                                       std::norm(d_factor.matrixLLT()(row, row))));
    }

    double fitted() const { return d_fitted; }

    void solve(std::span<const sample> measured, std::span<sample> taps) const
    {
        Eigen::VectorXcd values(d_taps.size());
        for (Eigen::Index row = 0; row < values.size(); ++row)
            values[row] = measured[d_taps[row]];
        d_factor.solveInPlace(values);
        std::fill(taps.begin(), taps.end(), 0);
        for (Eigen::Index row = 0; row < values.size(); ++row)
            taps[d_taps[row]] = sample(values[row]);
    }

private:
    std::vector<std::size_t> d_taps;
    Eigen::LLT<Eigen::MatrixXcd> d_factor;
    double d_fitted = 0;
};

struct channel_statistics {
    std::vector<double> profile;
    std::vector<double> spectrum; //!< it adds up to 1
};

//! `excess` is [component][delay]: the taps' mean power, with that of the noise taken
//! off.
channel_statistics
statistics_of(const std::vector<double>& excess, std::size_t delays, double deviation)
{
    const std::size_t components = excess.size() / delays;
    std::vector<double> rough(delays);
    for (std::size_t item = 0; item < excess.size(); ++item)
        rough[item % delays] += excess[item];
    for (double& power : rough)
        power = std::max(0.0, power - deviation * std::sqrt(components));
    const double energy =
        std::inner_product(rough.begin(), rough.end(), rough.begin(), 1e-60);

    channel_statistics found{ std::vector<double>(delays),
                              std::vector<double>(components) };
    for (std::size_t component = 0; component < components; ++component) {
        const double level = std::inner_product(rough.begin(), rough.end(),
                                                &excess[component * delays], 0.0);
        found.spectrum[component] =
            level > 2.5 * deviation * std::sqrt(energy) ? level : 0;
    }
    const double total = std::reduce(found.spectrum.begin(), found.spectrum.end(), 1e-60);
    double squares = 1e-60;
    for (std::size_t component = 0; component < components; ++component) {
        const double share = found.spectrum[component] /= total;
        squares += share * share;
        for (std::size_t delay = 0; delay < delays; ++delay)
            found.profile[delay] += share * excess[component * delays + delay];
    }
    for (double& power : found.profile)
        power = std::max(0.0, power / squares);
    return found;
}

//! Returns the number of values fitted to each path.
double solve_all(const delay_tracks& antenna,
                 const std::vector<rows>& measured,
                 const channel_statistics& prior,
                 std::vector<rows>& taps)
{
    const std::size_t delays = prior.profile.size();
    // Components within a factor of 4 share one factorisation.
    std::map<int, tap_solver> solvers;
    double fitted = 0;
    taps.assign(measured.size(), rows(measured[0].size()));
    for (std::size_t component = 0; component < prior.spectrum.size(); ++component) {
        if (prior.spectrum[component] == 0)
            continue;
        const auto level =
            static_cast<int>(std::lround(std::log2(prior.spectrum[component]) / 2));
        if (!solvers.contains(level)) {
            std::vector<double> priors = prior.profile;
            for (double& power : priors)
                power = std::ldexp(power, 2 * level);
            solvers.emplace(level, tap_solver(antenna.gram, priors));
        }
        const tap_solver& solver = solvers.at(level);
        fitted += solver.fitted();
        for (std::size_t path = 0; path < measured.size(); ++path)
            solver.solve(std::span(measured[path]).subspan(component * delays, delays),
                         std::span(taps[path]).subspan(component * delays, delays));
    }
    return fitted;
}

} // namespace

double filter_tracks(std::vector<delay_tracks>& antennas, int groups, double most_doppler)
{
    const int components =
        std::clamp(static_cast<int>(std::ceil(2 * most_doppler * groups)), 1, groups);
    const cosine_basis basis(groups, components);
    double fitted = 0;
    for (delay_tracks& antenna : antennas) {
        const std::size_t delays = antenna.gram.size();
        const auto paths = static_cast<double>(antenna.paths.size());
        const double noise = 1 / antenna.gram[0].real();
        std::vector<rows> measured;
        std::vector<double> excess(components * delays, -noise);
        for (const rows& path : antenna.paths) {
            const rows& own = measured.emplace_back(basis.analyse(path));
            for (std::size_t item = 0; item < own.size(); ++item)
                excess[item] += std::norm(complex(own[item])) * (noise * noise / paths);
        }
        channel_statistics prior =
            statistics_of(excess, delays, noise * std::sqrt(1.3 / paths));
        std::vector<rows> taps;
        solve_all(antenna, measured, prior, taps);

        // The first profile has the sidelobes of the band's edges. The solution has less.
        std::fill(prior.profile.begin(), prior.profile.end(), 0);
        for (const rows& path : taps)
            for (std::size_t item = 0; item < path.size(); ++item)
                prior.profile[item % delays] += 1.5 * std::norm(path[item]) / paths;
        fitted += solve_all(antenna, measured, prior, taps);
        for (std::size_t path = 0; path < taps.size(); ++path)
            basis.synthesise(taps[path], prior.spectrum, antenna.paths[path]);
    }
    return fitted / static_cast<double>(antennas.size());
}

} // namespace gr::iterlink::ofdm
