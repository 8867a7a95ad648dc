// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/relay_bursts.h"

#include "util/checks.h"
#include "radio/link_description.h"

namespace gr::iterlink {
namespace {

//! Each node has an energy of 1 to itself.
constexpr pilot_layout uplink_pilots{ 2, 1 };

int data_slots(const two_way_link& link)
{
    return link.burst_frames() * link.modem.slots();
}

template <class T>
std::span<T> frame_of(const two_way_link& link, std::vector<T>& bits, std::size_t frame)
{
    return std::span(bits).subspan(frame * link.modem.data_bits(),
                                   link.modem.data_bits());
}

} // namespace

int relay_slot_samples(const two_way_link& link)
{
    const burst_header uplink{ .payload_symbols =
                                   uplink_pilots.payload_for(data_slots(link)) };
    in_range("the symbols in a burst", uplink.burst_symbols(), 1,
             burst_header::most_symbols);
    return shaped_samples(uplink, default_padding) + relay_gap_samples;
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
    antenna_symbols data(2, std::vector<sample>(data_slots(link)));
    for (std::size_t frame = 0; frame < frames; ++frame)
        link.modem.modulate(frame_of(link, bits, frame),
                            std::span(data[sender])
                                .subspan(frame * link.modem.slots(), link.modem.slots()));
    return shape_burst({ .link = uplink_hop, .number = number }, "",
                       uplink_pilots.insert(data), default_padding)[sender];
}

uplink_reader::uplink_reader(two_way_link link)
    : d_link(std::move(link)),
      d_receiver(d_link.modem.make_relay_receiver())
{
}

std::optional<relayed_burst> uplink_reader::read(const found_burst& burst)
{
    if (burst.header.link != uplink_hop ||
        burst.header.payload_symbols != uplink_pilots.payload_for(data_slots(d_link)))
        return std::nullopt;
    const channel_estimator channel(uplink_pilots, burst.payload);
    relayed_burst result{ .carrier_offsets = {
                              burst.carrier_offset + channel.carrier_offset(0),
                              burst.carrier_offset + channel.carrier_offset(1) } };
    const int frames = d_link.burst_frames();
    std::vector<float> llrs(frames * d_receiver->data_size());
    std::vector<sample> observations(d_receiver->coded_size() / 2);
    antenna_symbols samples;
    std::vector<sample> gains;
    for (int frame = 0; frame < frames; ++frame) {
        channel.read(frame * d_link.modem.slots(), d_link.modem.slots(), samples, gains);
        d_link.modem.signal().detect(samples[0], gains, channel.noise_variance(),
                                     observations);
        d_receiver->reset();
        d_receiver->update({ .coded_prior = as_floats(observations),
                             .data_extrinsic = frame_of(d_link, llrs, frame) });
        result.passes += d_receiver->passes_used();
        if (frame == frames / 2)
            result.second_path =
                gains[1] * std::conj(gains[0]) / (std::norm(gains[0]) + 1e-12F);
    }
    scramble(llrs, 0);
    scramble(llrs, 1);

    // A frame of zeros stands in for one that is not forwarded, and fails every node's
    // check.
    std::vector<std::uint8_t> bits(llrs.size());
    std::vector<std::uint8_t> packet(d_link.format.packet_bytes());
    for (int frame = 0; frame < frames; ++frame) {
        if (!d_link.format.unpack(frame_of(d_link, llrs, frame), packet))
            continue;
        d_link.format.pack(packet, true, frame_of(d_link, bits, frame));
        ++result.forwarded;
    }
    scramble(bits);
    if (result.forwarded > 0)
        result.broadcast =
            shape_burst({ .link = broadcast_hop, .number = burst.header.number }, "",
                        modulate_payload(d_link.modem.hop(), bits), default_padding)[0];
    return result;
}

broadcast_reader::broadcast_reader(const two_way_link& link)
    : d_link(link),
      d_decoder(link.modem.hop(), default_refinements)
{
}

std::vector<std::vector<std::uint8_t>> broadcast_reader::read(const found_burst& burst)
{
    if (burst.header.link != broadcast_hop ||
        burst.header.payload_symbols !=
            payload_symbols(d_link.modem.hop().signal, data_slots(d_link)))
        return {};
    std::vector<float> llrs = d_decoder.decode(burst.payload).llrs;
    scramble(llrs);
    std::vector<std::vector<std::uint8_t>> packets(
        d_link.burst_frames(), std::vector<std::uint8_t>(d_link.format.packet_bytes()));
    for (std::size_t frame = 0; frame < packets.size(); ++frame)
        if (!d_link.format.unpack(frame_of(d_link, llrs, frame), packets[frame]))
            packets[frame].clear();
    return packets;
}

} // namespace gr::iterlink
