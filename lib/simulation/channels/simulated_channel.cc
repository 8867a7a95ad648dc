// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/channels/simulated_channel.h"

#include "iteration/frame_transmitter.h"

#include <algorithm>

namespace gr::iterlink {

simulated_channel::simulated_channel(modem parts, data_source source)
    : d_modem(std::move(parts)),
      d_is_unfaded(has_only_noise(d_modem)),
      d_source(std::move(source)),
      d_antipodal(antipodal_noise::of(d_modem)),
      d_slots(d_modem.slots()),
      d_transmitted(d_modem.channel.tx_antennas)
{
    if (d_modem.multipath)
        d_multipath.emplace(d_modem.multipath, frame_layout::of(d_modem),
                            d_modem.channel.rx_antennas);
}

void simulated_channel::send(std::span<const std::uint8_t> data,
                             double snr_db,
                             random_stream& random)
{
    prepare(data, snr_db, { &random, 1 });
    offer(1);
}

std::span<const std::uint8_t> simulated_channel::draw(double snr_db,
                                                      std::span<random_stream> randoms)
{
    const std::size_t bits = d_modem.code->data_bits();
    d_data.resize(randoms.size() * bits);
    for (std::size_t frame = 0; frame < randoms.size(); ++frame) {
        const auto data = std::span(d_data).subspan(frame * bits, bits);
        d_source ? d_source(randoms[frame], data) : randoms[frame].draw_bits(data);
    }
    prepare(d_data, snr_db, randoms);
    return d_data;
}

void simulated_channel::prepare(std::span<const std::uint8_t> data,
                                double snr_db,
                                std::span<random_stream> randoms)
{
    d_coded.resize(randoms.size() * d_modem.code->coded_bits());
    encode_frames(*d_modem.code, data, d_coded);
    d_noise_variance = noise_variance(snr_db);
    d_seeds.clear();
    d_path_seeds.clear();
    for (random_stream& random : randoms) {
        d_seeds.push_back({ random.next(), random.next() });
        if (d_multipath || d_modem.own_channel)
            d_path_seeds.push_back(random.next());
    }
    if (d_antipodal)
        d_antipodal->draw(d_seeds);
    if (d_modem.own_channel)
        apply_own_channel(data);
    d_started = d_offered = 0;
}

void simulated_channel::start_frame()
{
    const auto [fading_seed, noise_seed] = d_seeds.at(d_started);
    const std::size_t bits = d_modem.code->coded_bits();
    d_frame = frame_state{ std::nullopt, gaussian_noise(noise_seed),
                           std::span(d_coded).subspan(d_started++ * bits, bits) };
    if (!d_is_unfaded)
        d_frame->fading.emplace(d_modem.channel, fading_seed);
    if (d_multipath)
        d_multipath->restart(d_path_seeds[d_started - 1]);
}

void simulated_channel::apply_own_channel(std::span<const std::uint8_t> data)
{
    const antenna_symbols antennas = modulate_frames(d_modem, data);
    std::vector<sample> sent;
    for (std::size_t first = 0; first < antennas[0].size(); first += d_slots)
        for (const std::vector<sample>& antenna : antennas)
            std::copy_n(&antenna[first], d_slots, std::back_inserter(sent));
    d_received.resize(antennas[0].size() * rx_antennas());
    d_gains.resize(d_received.size() * antennas.size());
    d_modem.own_channel({ d_slots, antennas.size(), rx_antennas(), d_noise_variance,
                          d_path_seeds, sent, d_received, d_gains });
}

double simulated_channel::read(std::size_t first,
                               antenna_outputs symbols,
                               std::span<sample> channel)
{
    const bool starts = first % d_slots == 0;
    if (starts)
        start_frame();
    const space_time_code& signal = d_modem.signal;
    frame_state& frame = d_frame.value();
    const std::size_t slots = symbols[0].size();
    const std::size_t reference =
        starts && !signal.coherent() ? differential_alamouti::reference_slots : 0;
    const std::size_t bits =
        (slots - reference) / signal.block_slots() * signal.block_bits();

    const std::size_t first_bit = d_modem.code->coded_bits() - frame.unsent.size();
    const auto piece = frame.unsent.first(bits);
    frame.unsent = frame.unsent.subspan(bits);
    if (d_modem.own_channel) {
        const std::size_t before = (d_started - 1) * d_slots;
        for (std::size_t antenna = 0; antenna < symbols.size(); ++antenna)
            std::copy_n(&d_received[before * symbols.size() + antenna * d_slots +
                                    first % d_slots],
                        slots, symbols[antenna].begin());
        std::copy_n(&d_gains[(before + first % d_slots) * (channel.size() / slots)],
                    channel.size(), channel.begin());
        return d_noise_variance;
    }
    if (d_is_unfaded) {
        std::fill(channel.begin(), channel.end(), 1);
        if (d_antipodal) {
            d_antipodal->receive(d_started - 1, first_bit, piece, d_noise_variance,
                                 symbols[0]);
        } else {
            signal.points().map(piece, symbols[0]);
            frame.noise.add(symbols[0], d_noise_variance);
        }
        return d_noise_variance;
    }

    // The buffers only grow, so that a frame's short last piece costs no clearing.
    d_symbols.resize(std::max(d_symbols.size(), slots));
    for (auto& antenna : d_transmitted)
        antenna.resize(d_symbols.size());
    const auto mapped = std::span(d_symbols).first(slots - reference);
    signal.points().map(piece, mapped);
    signal.encode(mapped, spans_of<sample>(d_transmitted, 0, slots), frame.memory);

    const auto sent = spans_of<const sample>(d_transmitted, 0, slots);
    if (d_multipath)
        d_multipath->apply(sent, symbols, channel);
    else
        frame.fading.value().apply(sent, symbols, channel);
    for (const auto antenna : symbols)
        frame.noise.add(antenna, d_noise_variance);
    return d_noise_variance;
}

} // namespace gr::iterlink
