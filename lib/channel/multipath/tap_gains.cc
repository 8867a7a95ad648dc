// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/multipath/tap_gains.h"

#include "util/checks.h"

#include <algorithm>
#include <cmath>
#include <utility>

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
{
    draw(config, random);
}

void tap_gains::draw(const multipath_config& config, random_stream& random)
{
    // An odd number, since two opposite rays would add up along a fixed axis.
    constexpr std::size_t rays = 23;
    // TR 38.901 gives a line of sight this share of the largest shift. It has the last
    // row.
    constexpr float direct_shift = 0.7F;
    const auto* earlier = std::exchange(
        d_taps,
        &config.profile.responses()[random.below(config.profile.responses().size())]);
    d_doppler_hz = config.doppler_hz;
    d_cycles.reset();
    const std::size_t width = simd::padded_taps(taps().size());
    const std::size_t direct = rays * width;
    auto& [amplitudes, phases, shifts] = d_rays;
    if (d_taps != earlier) {
        const bool fades =
            std::ranges::any_of(taps(), [](const multipath_profile::tap& tap) {
                return tap.direct_power + tap.rayleigh_power > 0;
            });
        for (std::vector<float>* values : { &amplitudes, &phases, &shifts })
            values->assign(fades ? direct + width : 0, 0);
        for (std::size_t at = 0; at < amplitudes.size(); ++at)
            if (const std::size_t tap = at % width; tap < taps().size())
                amplitudes[at] = static_cast<float>(
                    std::sqrt(at < direct ? taps()[tap].rayleigh_power / rays
                                          : taps()[tap].direct_power));
    }
    random_stream own = random; // a copy stays in a register
    for (std::size_t tap = 0; tap < taps().size(); ++tap) {
        if (taps()[tap].direct_power > 0)
            phases[direct + tap] = static_cast<float>(own.uniform());
        const auto first_angle = static_cast<float>(own.uniform());
        if (taps()[tap].rayleigh_power == 0)
            continue;
        for (std::size_t ray = 0; ray < rays; ++ray) {
            phases[ray * width + tap] = static_cast<float>(own.uniform());
            shifts[ray * width + tap] =
                (first_angle + static_cast<float>(ray)) * (1.0F / rays);
        }
    }
    random = own;
    if (d_doppler_hz > 0 && !shifts.empty()) {
        simd::take_cosines(shifts);
        std::fill_n(&shifts[direct], width, direct_shift);
    }
}

std::span<const sample> tap_gains::at(double seconds)
{
    const double cycles = d_doppler_hz * seconds;
    if (std::exchange(d_cycles, cycles) == cycles)
        return d_gains;
    d_gains.resize(taps().size());
    std::ranges::transform(taps(), d_gains.begin(), &multipath_profile::tap::measured);
    simd::add_rays(d_rays, cycles, d_gains);
    return d_gains;
}

} // namespace gr::iterlink
