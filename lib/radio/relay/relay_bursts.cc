// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/relay/relay_bursts.h"

#include "links/link_declaration.h"
#include "radio/burst_modem.h"
#include "radio/waveforms.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

int uplink_number() { return relay_link().relay->uplink_number; }
int broadcast_number() { return relay_link().relay->broadcast_number; }

//! The second node's channel coefficient over the first's, in one slot.
sample path_ratio(symbol_source& uplink, std::size_t slot)
{
    std::array<sample, 1> symbol;
    std::array<sample, 2> paths;
    uplink.read(slot, std::array{ std::span<sample>(symbol) }, paths);
    return paths[1] * std::conj(paths[0]) / (std::norm(paths[0]) + 1e-12F);
}

template <class Values>
auto frame_of(const two_way_link& link, Values& bits, std::size_t frame)
{
    return std::span(bits).subspan(frame * link.modem.data_bits(),
                                   link.modem.data_bits());
}

} // namespace

int relay_slot_samples(const two_way_link& link)
{
    return waveform_of(link.chosen)
               ->size({}, frame_layout::of(link.modem.uplink()), link.burst_frames())
               .samples +
           relay_gap_samples;
}

std::vector<sample> uplink_burst(const two_way_link& link,
                                 std::span<const std::uint8_t> packets,
                                 bool second,
                                 int number)
{
    const std::size_t frames = link.burst_frames();
    const std::size_t bytes = link.format.packet_bytes();
    const int sender = second ? 1 : 0;
    require_size("packets", packets.size(), frames * bytes);
    std::vector<std::uint8_t> bits(frames * link.modem.data_bits());
    for (std::size_t frame = 0; frame < frames; ++frame)
        link.format.pack(packets.subspan(frame * bytes, bytes), second,
                         frame_of(link, bits, frame));
    scramble(bits, sender);
    antenna_symbols data(2, std::vector<sample>(frames * link.modem.slots()));
    for (std::size_t frame = 0; frame < frames; ++frame)
        link.modem.modulate(frame_of(link, bits, frame),
                            std::span(data[sender])
                                .subspan(frame * link.modem.slots(), link.modem.slots()));
    return waveform_of(link.chosen)
        ->modulate({ .link = uplink_number(), .number = number },
                   frame_layout::of(link.modem.uplink()), data)[sender];
}

uplink_reader::uplink_reader(two_way_link link)
    : d_link(std::move(link)),
      d_demodulator(d_link.modem.uplink(), 0)
{
}

std::optional<relayed_burst> uplink_reader::read(const received_burst& burst,
                                                 const tap_choice& taps)
{
    const waveform& carrier = waveform_of(burst);
    const frame_layout& layout = d_demodulator.layout();
    const int frames = d_link.burst_frames();
    if (burst.label.link != uplink_number() || carrier.frames_in(burst, layout) != frames)
        return std::nullopt;

    const auto symbols = d_demodulator.demodulate(burst);
    relayed_burst result;
    result.link = two_way_link::name();
    result.burst = { .label = burst.label,
                     .tx_antennas = burst.tx_antennas,
                     .quality = burst.quality,
                     .start = burst.start,
                     .length = burst.length,
                     .ofdm = burst.ofdm };
    const decoded_frames decoded = d_demodulator.decode(*symbols, taps, result);
    result.second_path = path_ratio(*symbols, frames / 2 * layout.slots);
    for (const int node : { 0, 1 })
        result.frequency_offsets[node] =
            burst.quality.frequency_offset + symbols->residual_frequency_offset(node);

    // A frame of zeros stands in for one that is not forwarded, and fails the nodes' CRC.
    std::vector<std::uint8_t> bits(std::size_t{ 1 } * frames * d_link.modem.data_bits());
    std::vector<std::uint8_t> packet(d_link.format.packet_bytes());
    for (int frame = 0; frame < frames; ++frame) {
        const bool is_valid =
            d_link.format.unpack(frame_of(d_link, decoded.posteriors, frame), packet);
        if (taps.packets)
            result.taps.packets.push_back({ packet, is_valid });
        if (!is_valid)
            continue;
        d_link.format.pack(packet, true, frame_of(d_link, bits, frame));
        ++result.forwarded;
    }
    if (result.forwarded > 0)
        result.broadcast =
            modulate_burst(*waveform_of(d_link.chosen),
                           { .link = broadcast_number(), .number = burst.label.number },
                           d_link.modem.hop(), bits)[0];
    return result;
}

broadcast_reader::broadcast_reader(const two_way_link& link)
    : d_link(link),
      d_demodulator(link.modem.hop(), default_refinements)
{
}

std::vector<std::vector<std::uint8_t>> broadcast_reader::read(const received_burst& burst)
{
    const waveform& carrier = waveform_of(burst);
    if (burst.label.link != broadcast_number() ||
        carrier.frames_in(burst, d_demodulator.layout()) != d_link.burst_frames())
        return {};
    burst_reading unused;
    const decoded_frames decoded =
        d_demodulator.decode(*d_demodulator.demodulate(burst), {}, unused);
    std::vector<std::vector<std::uint8_t>> packets(
        d_link.burst_frames(), std::vector<std::uint8_t>(d_link.format.packet_bytes()));
    for (std::size_t frame = 0; frame < packets.size(); ++frame)
        if (!d_link.format.unpack(frame_of(d_link, decoded.posteriors, frame),
                                  packets[frame]))
            packets[frame].clear();
    return packets;
}

} // namespace gr::iterlink
