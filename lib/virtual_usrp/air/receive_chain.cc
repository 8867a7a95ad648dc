// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air/receive_chain.h"

#include "virtual_usrp/air/tuner.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace gr::iterlink::virtual_air {
namespace {

//! With both gains in the middle of their ranges, a burst is 20 dB under full scale.
constexpr double path_gain_db = -12;
constexpr double converter_noise_variance = 1e-6;

} // namespace

receive_chain::receive_chain(room around,
                             std::function<std::vector<tuning>()> tunings,
                             std::size_t capacity)
    : d_room(std::move(around)),
      d_tunings(std::move(tunings)),
      d_capacity(std::min<std::size_t>(capacity, medium::ring_samples / 4)),
      d_converter_noise(d_room.seed, air_antennas + 1)
{
}

void receive_chain::start(std::vector<air_seconds> times)
{
    d_times = std::move(times);
    d_held.assign(d_times.size(), {});
    d_delivery_time = d_times[0];
    d_since_overflow = 0;
}

std::size_t receive_chain::held() const
{
    return std::min_element(
               d_held.begin(), d_held.end(),
               [](const auto& a, const auto& b) { return a.size() < b.size(); })
        ->size();
}

receive_chain::delivery receive_chain::read(std::span<void* const> buffers,
                                            std::size_t most,
                                            air_seconds deadline)
{
    const std::vector<tuning> tunings = d_tunings();
    const air_seconds rate = tunings[0].rate;
    if (overflows(tunings))
        return { status::overflow };
    while (held() == 0) {
        // The filters need a few samples beyond the packet.
        const air_seconds complete = *std::max_element(d_times.begin(), d_times.end()) +
                                     (packet_samples + 64) / rate;
        if (!wait_until(complete, deadline))
            return { status::timeout };
        receive_packet(tunings);
    }
    const std::size_t count = std::min(most, held());
    for (std::size_t channel = 0; channel < d_held.size(); ++channel) {
        std::vector<sample>& samples = d_held[channel];
        std::copy_n(samples.begin(), count, static_cast<sample*>(buffers[channel]));
        samples.erase(samples.begin(),
                      samples.begin() + static_cast<std::ptrdiff_t>(count));
    }
    d_since_overflow += static_cast<std::int64_t>(count);
    return { status::ready, count,
             std::exchange(d_delivery_time, d_delivery_time + count / rate) };
}

bool receive_chain::overflows(const std::vector<tuning>& tunings)
{
    const impairment_config& config = d_room.channel_config;
    const air_seconds rate = tunings[0].rate;
    const air_seconds behind =
        (air_time() - *std::max_element(d_times.begin(), d_times.end())) * rate;
    const bool is_full = behind > d_capacity;
    if (!is_full &&
        (config.overflow_every == 0 || d_since_overflow < config.overflow_every))
        return false;
    const air_seconds dropped = is_full ? std::floor(behind) : config.overflow_samples;
    for (std::size_t channel = 0; channel < d_times.size(); ++channel)
        d_times[channel] += dropped / tunings[channel].rate;
    start(d_times);
    return true;
}

void receive_chain::regroup(const std::vector<tuning>& tunings)
{
    std::vector<std::vector<std::size_t>> groups;
    for (std::size_t channel = 0; channel < tunings.size(); ++channel) {
        const tuning& own = tunings[channel];
        const auto group =
            std::find_if(groups.begin(), groups.end(), [&](const auto& each) {
                const tuning& first = tunings[each[0]];
                return first.radio == own.radio &&
                       (own.ideal || first.frequency == own.frequency);
            });
        (group == groups.end() ? groups.emplace_back() : *group).push_back(channel);
    }
    if (std::equal(groups.begin(), groups.end(), d_groups.begin(), d_groups.end(),
                   [](const auto& channels, const channel_group& group) {
                       return channels == group.channels;
                   }))
        return;
    // Overflows are made in overflows(), so that they can be reported.
    impairment_config config = d_room.channel_config;
    config.overflow_every = 0;
    std::optional<multipath_config> multipath;
    if (config.multipath != nullptr) {
        multipath = *config.multipath;
        multipath->sample_rate = tunings[0].rate;
        config.multipath = &*multipath;
    }
    d_groups.clear();
    for (const auto& channels : groups) {
        const tuning& first = tunings[channels[0]];
        d_groups.push_back(
            { channels,
              impairments(config, air_antennas, static_cast<int>(channels.size()),
                          d_room.seed + first.channel + first.radio) });
    }
}

void receive_chain::receive_packet(const std::vector<tuning>& tunings)
{
    regroup(tunings);
    for (auto& [channels, paths] : d_groups) {
        const antenna_symbols sent =
            tune_in(d_room, tunings[channels[0]], d_times[channels[0]], packet_samples);
        impairments::streams received = paths.apply(spans_of<const sample>(sent));
        for (std::size_t index = 0; index < channels.size(); ++index) {
            const std::size_t channel = channels[index];
            if (!tunings[channel].ideal)
                convert(channel, tunings[channel], received[index]);
            d_held[channel].insert(d_held[channel].end(), received[index].begin(),
                                   received[index].end());
            d_times[channel] += packet_samples / air_seconds{ tunings[channel].rate };
        }
    }
}

//! The antenna switch, the amplifier and the analogue-to-digital converter.
void receive_chain::convert(std::size_t channel,
                            const tuning& receiver,
                            std::span<sample> samples)
{
    const bool deaf =
        receiver.disconnected ||
        (receiver.shares_port &&
         is_transmitting(d_room, receiver, d_times[channel], packet_samples));
    const sample gain(
        std::polar(deaf ? 0 : std::pow(10, (receiver.gain_db + path_gain_db) / 20),
                   -receiver.phase));
    for (sample& value : samples)
        value *= gain;
    d_converter_noise.add(samples, converter_noise_variance);
    for (sample& value : samples)
        value = { std::clamp(value.real(), -1.0F, 1.0F),
                  std::clamp(value.imag(), -1.0F, 1.0F) };
}

} // namespace gr::iterlink::virtual_air
