// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/channels/simulated_channel.h"

namespace gr::iterlink {

simulated_channel::simulated_channel(modem parts)
    : d_modem(std::move(parts)),
      d_slots(d_modem.slots()),
      d_coded(d_modem.code->coded_bits()),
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
    d_modem.code->encode(data, d_coded);
    const double variance = noise_variance(snr_db);
    d_frame = frame_state{ fading_channel(d_modem.channel, random.next()),
                           gaussian_noise(random.next()), variance, d_coded };
    if (d_multipath)
        d_multipath->restart(random.next());
}

double simulated_channel::read(std::size_t first,
                               antenna_outputs symbols,
                               std::span<sample> channel)
{
    const space_time_code& signal = d_modem.signal;
    frame_state& frame = d_frame.value();
    const std::size_t slots = symbols[0].size();
    const std::size_t reference =
        first == 0 && !signal.coherent() ? differential_alamouti::reference_slots : 0;
    const std::size_t bits =
        (slots - reference) / signal.block_slots() * signal.block_bits();

    // The buffers only grow, so that a frame's short last piece costs no clearing.
    d_symbols.resize(std::max(d_symbols.size(), slots));
    for (auto& antenna : d_transmitted)
        antenna.resize(d_symbols.size());
    const auto mapped = std::span(d_symbols).first(slots - reference);
    signal.points().map(frame.unsent.first(bits), mapped);
    frame.unsent = frame.unsent.subspan(bits);
    signal.encode(mapped, spans_of<sample>(d_transmitted, 0, slots), frame.memory);

    const auto sent = spans_of<const sample>(d_transmitted, 0, slots);
    if (d_multipath)
        d_multipath->apply(sent, symbols, channel);
    else
        frame.fading.apply(sent, symbols, channel);
    for (const auto antenna : symbols)
        frame.noise.add(antenna, frame.noise_variance);
    return frame.noise_variance;
}

} // namespace gr::iterlink
