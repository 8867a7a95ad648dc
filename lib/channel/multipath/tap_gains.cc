// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/multipath/tap_gains.h"

#include "util/checks.h"

#include <cmath>
#include <numbers>

namespace gr::iterlink {

const multipath_config& checked(const multipath_config& config)
{
    in_range("sample_rate", config.sample_rate, 1, 1e10);
    in_range("doppler_hz", config.doppler_hz, 0, config.sample_rate / 100);
    in_range("the profile's longest delay in samples",
             config.profile.longest_delay() * config.sample_rate, 0,
             multipath_channel::most_delay);
    return config;
}

tap_gains::tap_gains(const multipath_config& config, random_stream& random)
    : d_taps(
          &config.profile.responses()[random.below(config.profile.responses().size())]),
      d_is_static(config.doppler_hz == 0)
{
    // An odd number, since two opposite rays would add up along a fixed axis.
    constexpr int rays = 23;
    // TR 38.901 gives a line of sight this share of the largest shift.
    constexpr double direct_shift = 0.7;
    for (std::size_t index = 0; index < taps().size(); ++index) {
        const multipath_profile::tap& tap = taps()[index];
        if (tap.direct_power > 0)
            d_rays.push_back({ index, std::sqrt(tap.direct_power),
                               direct_shift * config.doppler_hz, random.uniform() });
        const double first_angle = random.uniform();
        for (int number = 0; number < rays && tap.rayleigh_power > 0; ++number)
            d_rays.push_back(
                { index, std::sqrt(tap.rayleigh_power / rays),
                  config.doppler_hz *
                      std::cos(2 * std::numbers::pi * (first_angle + number) / rays),
                  random.uniform() });
    }
}

std::span<const sample> tap_gains::at(double seconds)
{
    if (d_is_static && !d_gains.empty())
        return d_gains;
    d_gains.clear();
    for (const multipath_profile::tap& tap : taps())
        d_gains.push_back(tap.measured);
    for (const auto& [tap, amplitude, doppler_hz, phase] : d_rays) {
        const double cycles = phase + doppler_hz * seconds;
        d_gains[tap] += std::polar(
            static_cast<float>(amplitude),
            static_cast<float>(2 * std::numbers::pi * (cycles - std::floor(cycles))));
    }
    return d_gains;
}

} // namespace gr::iterlink
