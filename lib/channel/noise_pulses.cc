// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/noise_pulses.h"

#include <algorithm>
#include <cmath>

namespace gr::iterlink {

noise_pulses::noise_pulses(const impairment_config& config,
                           int antennas,
                           std::uint64_t seed)
    : d_config(config),
      d_random(seed),
      d_left(draw_gap())
{
    for (int antenna = 0; antenna < antennas; ++antenna)
        d_noises.emplace_back(seed, antenna + 1);
}

std::int64_t noise_pulses::draw_gap()
{
    const double mean =
        d_config.pulse_samples * (1 / std::max(d_config.pulse_share, 1e-9) - 1);
    return std::llround(-mean * std::log(1 - d_random.uniform()));
}

void noise_pulses::add_to(impairments::streams& signal)
{
    const double variance =
        burst_amplitude * burst_amplitude * std::pow(10, d_config.pulse_db / 10);
    for (std::int64_t done = 0; done < std::ssize(signal[0]);) {
        const std::int64_t count = std::min(d_left, std::ssize(signal[0]) - done);
        for (std::size_t antenna = 0; antenna < signal.size() && d_is_on; ++antenna)
            d_noises[antenna].add(std::span(signal[antenna]).subspan(done, count),
                                  variance);
        done += count;
        d_left -= count;
        if (d_left == 0) {
            d_is_on = !d_is_on;
            d_left = d_is_on ? d_config.pulse_samples : draw_gap();
        }
    }
}

} // namespace gr::iterlink
