// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/channels/subcarrier_fading.h"

#include <numbers>

namespace gr::iterlink {
namespace {

//! Value n is `gain` exp(j 2 pi (first + n) step). Each half comes from the one before.
void fill_spiral(sample gain, int first, double step, std::span<sample> values)
{
    std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * step);
    values[0] = gain * sample(std::polar(1.0, 2 * std::numbers::pi * first * step));
    for (std::size_t done = 1; done < values.size(); done *= 2, turn *= turn)
        for (std::size_t item = 0; item < std::min(done, values.size() - done); ++item)
            values[done + item] = values[item] * sample(turn);
}

} // namespace

subcarrier_fading::subcarrier_fading(std::shared_ptr<const subcarrier_channel> channel,
                                     const frame_layout& frame,
                                     int rx_antennas)
    : d_channel(std::move(channel)),
      d_cells(
          ofdm::numerology{ d_channel->subcarriers, d_channel->cyclic_prefix }.checked(),
          frame,
          frame.slots,
          false),
      d_places(d_cells.data_cells()),
      d_mean_delays(rx_antennas),
      // With DC, so that a tap's phase turns evenly along it.
      d_responses(static_cast<std::size_t>(rx_antennas) * frame.tx_antennas,
                  std::vector<sample>(d_cells.size().used() + 1))
{
}

void subcarrier_fading::restart(std::uint64_t seed)
{
    random_stream random(seed);
    d_paths.clear();
    for (double& mean : d_mean_delays) {
        double sum = 1e-30;
        mean = 0;
        for (int from = 0; from < d_cells.antennas(); ++from) {
            tap_gains& path = d_paths.emplace_back(d_channel->paths, random);
            const std::span<const sample> gains = path.at(0);
            for (std::size_t tap = 0; tap < gains.size(); ++tap) {
                sum += std::norm(gains[tap]);
                mean += std::norm(gains[tap]) * path.taps()[tap].delay;
            }
        }
        mean /= sum;
    }
    d_slot = 0;
    d_group = -1;
}

void subcarrier_fading::enter_group(int group)
{
    const bool is_new = d_group < 0 || d_channel->paths.doppler_hz > 0;
    d_group = group;
    const ofdm::numerology& size = d_cells.size();
    const double rate = d_channel->paths.sample_rate;
    std::vector<sample> turned(d_responses[0].size());
    for (std::size_t path = 0; path < d_paths.size() && is_new; ++path) {
        std::vector<sample>& response = d_responses[path];
        std::fill(response.begin(), response.end(), 0);
        const std::span<const sample> gains = d_paths[path].at(
            1.0 * group * d_cells.antennas() * size.symbol_samples() / rate);
        for (std::size_t tap = 0; tap < gains.size(); ++tap) {
            const double delay = d_paths[path].taps()[tap].delay -
                                 d_mean_delays[path / d_cells.antennas()];
            const double step = -delay * rate / size.subcarriers;
            fill_spiral(gains[tap], size.frequency_of(0), step, turned);
            std::transform(turned.begin(), turned.end(), response.begin(),
                           response.begin(), std::plus());
        }
    }
}

void subcarrier_fading::apply(antenna_inputs transmitted,
                              antenna_outputs received,
                              std::span<sample> coefficients)
{
    const ofdm::numerology& size = d_cells.size();
    for (std::size_t slot = 0; slot < received[0].size(); ++slot, ++d_slot) {
        const ofdm::grid::cell& at = d_places[d_slot / d_cells.antennas()];
        if (at.group != d_group)
            enter_group(at.group);
        const int position = size.frequency_of(at.index) - size.frequency_of(0);
        for (std::size_t to = 0, path = 0; to < received.size(); ++to) {
            received[to][slot] = 0;
            for (std::size_t from = 0; from < transmitted.size(); ++from, ++path) {
                const sample coefficient = d_responses[path][position];
                received[to][slot] += coefficient * transmitted[from][slot];
                if (!coefficients.empty())
                    coefficients[slot * d_paths.size() + path] = coefficient;
            }
        }
    }
}

} // namespace gr::iterlink
