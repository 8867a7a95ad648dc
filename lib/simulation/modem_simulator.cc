// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/modem_simulator.h"

#include <gnuradio/iterlink/channel/noise.h>

namespace gr::iterlink {
namespace {

//! A long frame crosses the channel in pieces that stay in the cache.
constexpr std::size_t piece_slots = 1024;

} // namespace

// The two-block detector needs the whole frame, and leaves its observations in its
// place.
modem_simulator::modem_simulator(modem parts)
    : d_modem(std::move(parts)),
      d_receiver(
          d_modem.code->make_receiver(d_modem.signal, d_passes.hooked(d_modem.loop))),
      d_coded(d_modem.code->coded_bits()),
      d_symbols(piece_slots),
      d_transmitted(
          d_modem.channel.tx_antennas,
          std::vector<sample>(piece_slots + differential_alamouti::reference_slots)),
      d_gains(d_modem.signal.coherent() ? piece_slots * d_modem.channel.paths() : 0),
      d_received(d_modem.channel.rx_antennas),
      d_observations(d_modem.signal.coherent() ||
                             d_modem.signal.config().tracked_antennas > 0
                         ? d_receiver->coded_size() / 2
                         : 0),
      d_llrs(d_modem.code->data_bits())
{
    for (auto& antenna : d_received)
        antenna.resize(d_modem.signal.coherent() ? piece_slots : d_modem.slots());
}

std::span<const float> modem_simulator::send(std::span<const std::uint8_t> data,
                                             double snr_db,
                                             random_stream& random,
                                             const pass_watcher& watcher)
{
    d_heard = transmit(data, snr_db, random);
    d_passes.decode(*d_receiver, d_heard, d_llrs, data, watcher);
    d_passes_used = d_receiver->passes_used();
    return d_llrs;
}

std::span<const float> modem_simulator::go_on(std::span<const float> data_prior)
{
    d_receiver->update({ data_prior, d_heard, d_llrs });
    d_passes_used += d_receiver->passes_used();
    return d_llrs;
}

std::span<const float> modem_simulator::transmit(std::span<const std::uint8_t> data,
                                                 double snr_db,
                                                 random_stream& random)
{
    d_modem.code->encode(data, d_coded);
    return as_floats(observe(noise_variance(snr_db), random));
}

std::span<const sample> modem_simulator::observe(double noise_power,
                                                 random_stream& random)
{
    const space_time_code& signal = d_modem.signal;
    const std::size_t piece_bits =
        piece_slots / signal.block_slots() * signal.block_bits();
    differential_alamouti::encoder memory;
    fading_channel fading(d_modem.channel, random.next());
    gaussian_noise noise(random.next());
    std::size_t slots_kept = 0;
    std::size_t observed = 0;
    for (std::size_t first = 0; first < d_coded.size(); first += piece_bits) {
        const int bits = static_cast<int>(std::min(piece_bits, d_coded.size() - first));
        const auto symbols =
            std::span(d_symbols).first(signal.points().symbols_for(bits));
        const std::size_t slots = first == 0 ? signal.slots_for(bits) : symbols.size();
        signal.points().map(std::span(d_coded).subspan(first, bits), symbols);
        signal.encode(symbols, spans_of<sample>(d_transmitted, 0, slots), memory);

        const auto received = spans_of<sample>(d_received, slots_kept, slots);
        const auto gains = std::span(d_gains).first(
            signal.coherent() ? slots * d_modem.channel.paths() : 0);
        fading.apply(spans_of<const sample>(d_transmitted, 0, slots), received, gains);
        for (const auto antenna : received)
            noise.add(antenna, noise_power);

        if (signal.coherent()) {
            const auto observations =
                std::span(d_observations)
                    .subspan(observed, signal.observations_for(bits));
            signal.detect(spans_of<const sample>(d_received, 0, slots), gains,
                          noise_power, observations);
            observed += observations.size();
        } else {
            slots_kept += slots;
        }
    }
    if (signal.coherent())
        return d_observations;
    const auto observations =
        std::span(d_observations.empty() ? d_received[0] : d_observations)
            .first(d_receiver->coded_size() / 2);
    signal.detect_blindly(spans_of<const sample>(d_received, 0, slots_kept),
                          observations);
    return observations;
}

} // namespace gr::iterlink
