// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/channels/subcarrier_fading.h"

namespace gr::iterlink {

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
      d_mean_delays(rx_antennas)
{
    const ofdm::numerology& size = d_cells.size();
    for (const ofdm::grid::cell& at :
         std::span(d_places).first((frame.slots - 1) / d_cells.antennas() + 1))
        d_width = std::max(d_width, simd::padded_taps(size.frequency_of(at.index) -
                                                      size.frequency_of(0) + 1));
    random_stream unused(0);
    d_paths.assign(static_cast<std::size_t>(rx_antennas) * frame.tx_antennas,
                   tap_gains(d_channel->paths, unused));
    d_responses.resize(2 * d_width * d_paths.size());
}

void subcarrier_fading::restart(std::uint64_t seed)
{
    random_stream random(seed);
    auto next = d_paths.begin();
    for (double& mean : d_mean_delays) {
        double sum = 1e-30;
        mean = 0;
        for (int from = 0; from < d_cells.antennas(); ++from) {
            tap_gains& path = *next++;
            path.draw(d_channel->paths, random);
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
    for (std::size_t path = 0; path < d_paths.size() && is_new; ++path) {
        const std::span<const sample> gains = d_paths[path].at(
            1.0 * group * d_cells.antennas() * size.symbol_samples() / rate);
        d_steps.resize(gains.size());
        std::ranges::transform(
            d_paths[path].taps(), d_steps.begin(),
            [mean = d_mean_delays[path / d_cells.antennas()],
             scale = rate / size.subcarriers](const multipath_profile::tap& tap) {
                return static_cast<float>((mean - tap.delay) * scale);
            });
        const auto parts =
            std::span(d_responses).subspan(2 * path * d_width, 2 * d_width);
        simd::frequency_response(gains, d_steps, size.frequency_of(0),
                                 parts.first(d_width), parts.last(d_width));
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
                const float* real = &d_responses[2 * path * d_width + position];
                const sample coefficient(real[0], real[d_width]);
                received[to][slot] += coefficient * transmitted[from][slot];
                if (!coefficients.empty())
                    coefficients[slot * d_paths.size() + path] = coefficient;
            }
        }
    }
}

} // namespace gr::iterlink
