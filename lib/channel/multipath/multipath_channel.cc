// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/channel/multipath.h>

#include "channel/multipath/tap_gains.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <boost/math/special_functions/sinc.hpp>

#include <array>
#include <numbers>

namespace gr::iterlink {
namespace {

constexpr int latency = multipath_channel::latency;

//! One pair of antennas, as a filter whose coefficients are renewed at times.
class selective_path
{
public:
    selective_path(const multipath_config& config, random_stream& random)
        : d_gains(config, random)
    {
        for (const multipath_profile::tap& tap : d_gains.taps()) {
            const double delay = tap.delay * config.sample_rate;
            interpolator& own = d_interpolators.emplace_back(
                interpolator{ static_cast<int>(delay) + 1, {} });
            // A sinc with a Blackman window.
            for (int index = 0; index < 2 * latency; ++index) {
                const double angle =
                    std::numbers::pi * (own.first + index - latency - delay);
                own.weights[index] =
                    static_cast<float>(boost::math::sinc_pi(angle) *
                                       (0.42 + 0.5 * std::cos(angle / latency) +
                                        0.08 * std::cos(2 * angle / latency)));
            }
            d_filter.resize(
                std::max<std::size_t>(d_filter.size(), own.first + 2 * latency));
        }
    }

    void renew(double seconds)
    {
        std::fill(d_filter.begin(), d_filter.end(), 0);
        const std::span<const sample> gains = d_gains.at(seconds);
        for (std::size_t tap = 0; tap < gains.size(); ++tap)
            for (int index = 0; index < 2 * latency; ++index)
                d_filter[d_interpolators[tap].first + index] +=
                    gains[tap] * d_interpolators[tap].weights[index];
    }

    //! `in` points at the samples of `out`, and has the earlier ones before it.
    void add(const sample* in, std::span<sample> out) const
    {
        for (std::size_t delay = 0; delay < d_filter.size(); ++delay) {
            const sample weight = d_filter[delay];
            if (std::norm(weight) < 1e-10F)
                continue;
            const sample* delayed = in - delay;
            for (std::size_t item = 0; item < out.size(); ++item)
                out[item] += weight * delayed[item];
        }
    }

private:
    struct interpolator {
        int first;
        std::array<float, std::size_t{ 2 } * latency> weights;
    };

    tap_gains d_gains;
    std::vector<interpolator> d_interpolators;
    std::vector<sample> d_filter;
};

} // namespace

struct multipath_channel::state {
    multipath_config config;
    std::size_t rx_antennas;
    std::size_t memory;
    std::int64_t hold; //!< the samples for which the coefficients stay
    std::vector<std::vector<sample>> inputs;
    std::vector<selective_path> paths{};
    std::int64_t position = 0;
};

multipath_channel::multipath_channel(const multipath_config& config,
                                     int tx_antennas,
                                     int rx_antennas,
                                     std::uint64_t seed)
{
    in_range("tx_antennas", tx_antennas, 1, limits::antennas);
    in_range("rx_antennas", rx_antennas, 1, limits::antennas);
    // Steps of a 500th of a Doppler cycle leave an error near -50 dB.
    const double hold = 0.002 * checked(config).sample_rate / (config.doppler_hz + 1e-9);
    const std::size_t memory =
        static_cast<std::size_t>(config.profile.longest_delay() * config.sample_rate) +
        std::size_t{ 2 } * latency + 1;
    d_state = std::make_unique<state>(
        state{ config, static_cast<std::size_t>(rx_antennas), memory,
               static_cast<std::int64_t>(std::clamp(hold, 1.0, 2048.0)),
               std::vector(tx_antennas, std::vector<sample>(memory)) });
    random_stream random(seed);
    for (int path = 0; path < tx_antennas * rx_antennas; ++path)
        d_state->paths.emplace_back(d_state->config, random);
}

multipath_channel::multipath_channel(multipath_channel&&) noexcept = default;
multipath_channel& multipath_channel::operator=(multipath_channel&&) noexcept = default;
multipath_channel::~multipath_channel() = default;

void multipath_channel::apply(antenna_inputs transmitted, antenna_outputs received)
{
    auto& [config, rx_antennas, memory, hold, inputs, paths, position] = *d_state;
    require_size("transmitted", transmitted.size(), inputs.size());
    require_size("received", received.size(), rx_antennas);
    const std::size_t count = transmitted[0].size();
    for (const auto out : received) {
        require_size("each receive antenna", out.size(), count);
        std::fill(out.begin(), out.end(), 0);
    }
    for (const auto in : transmitted)
        require_size("each transmit antenna", in.size(), count);

    for (std::size_t from = 0; from < inputs.size(); ++from) {
        std::vector<sample>& input = inputs[from];
        input.insert(input.end(), transmitted[from].begin(), transmitted[from].end());
        const bool is_silent = std::all_of(
            input.begin(), input.end(), [](sample value) { return value == sample(); });
        for (std::size_t done = 0, part = 0; done < count && !is_silent; done += part) {
            const std::int64_t now = position + static_cast<std::int64_t>(done);
            part = std::min<std::size_t>(count - done, hold - now % hold);
            for (std::size_t to = 0; to < rx_antennas; ++to) {
                selective_path& path = paths[to * inputs.size() + from];
                path.renew(static_cast<double>(now - now % hold) / config.sample_rate);
                path.add(&input[memory + done], received[to].subspan(done, part));
            }
        }
        input.erase(input.begin(), input.begin() + static_cast<std::ptrdiff_t>(count));
    }
    position += static_cast<std::int64_t>(count);
}

} // namespace gr::iterlink
