// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/channels/simulated_channel.h"

#include "iteration/frame_transmitter.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

bool has_two_real_points(const constellation& points)
{
    const std::vector<sample>& symbols = points.symbols();
    return symbols.size() == 2 &&
           std::abs(symbols[0].imag()) + std::abs(symbols[1].imag()) < 1e-6F;
}

} // namespace

bool has_only_noise(const modem& parts)
{
    return parts.channel.model == fading_model::none && !parts.multipath &&
           parts.channel.paths() == 1 && parts.signal.block_slots() == 1;
}

simulated_channel::simulated_channel(modem parts)
    : d_modem(std::move(parts)),
      d_is_unfaded(has_only_noise(d_modem)),
      d_is_real(d_is_unfaded && has_two_real_points(d_modem.signal.points())),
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
    for (std::size_t frame = 0; frame < randoms.size(); ++frame)
        randoms[frame].draw_bits(std::span(d_data).subspan(frame * bits, bits));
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
    for (random_stream& random : randoms)
        d_seeds.push_back(
            { random.next(), random.next(), d_multipath ? random.next() : 0 });
    d_started = d_offered = 0;
}

void simulated_channel::start_frame()
{
    const auto [fading_seed, noise_seed, multipath_seed] = d_seeds.at(d_started);
    const std::size_t bits = d_modem.code->coded_bits();
    d_frame = frame_state{ std::nullopt, gaussian_noise(noise_seed),
                           std::span(d_coded).subspan(d_started++ * bits, bits) };
    if (!d_is_unfaded)
        d_frame->fading.emplace(d_modem.channel, fading_seed);
    if (d_multipath)
        d_multipath->restart(multipath_seed);
}

// Two slots share one complex sample of noise.
void simulated_channel::send_real_part(std::span<const std::uint8_t> bits,
                                       std::span<sample> received)
{
    const std::vector<sample>& points = d_modem.signal.points().symbols();
    const float zero = points[0].real();
    const float step = points[1].real() - zero;
    const std::size_t pairs = (bits.size() + 1) / 2;
    d_real_pairs.resize(std::max(d_real_pairs.size(), pairs));
    auto* real = reinterpret_cast<float*>(d_real_pairs.data());
    real[2 * pairs - 1] = 0;
    std::transform(bits.begin(), bits.end(), real, [=](std::uint8_t bit) {
        return zero + step * static_cast<float>(bit & 1);
    });
    frame_state& frame = d_frame.value();
    frame.noise.add(std::span(d_real_pairs).first(pairs), d_noise_variance);
    auto* parts = reinterpret_cast<float*>(received.data());
    for (std::size_t slot = 0; slot < bits.size(); ++slot) {
        parts[2 * slot] = real[slot];
        parts[2 * slot + 1] = 0;
    }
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

    const auto piece = frame.unsent.first(bits);
    frame.unsent = frame.unsent.subspan(bits);
    if (d_is_unfaded) {
        std::fill(channel.begin(), channel.end(), 1);
        if (d_is_real) {
            send_real_part(piece, symbols[0]);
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
