// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/air_link.h>

#include "util/checks.h"
#include "util/declare.h"
#include "radio/link_description.h"
#include "radio/payload.h"

namespace gr::iterlink {
namespace {

transfer_link transfer_of(const std::string& name, const settings& chosen)
{
    parameter_values values = chosen.values();
    values.erase("burst_symbols");
    values.erase("padding");
    values["acknowledged"] = "false";
    require_room(name, values, burst_header::most_symbols);
    return transfer_link(name, values);
}

} // namespace

std::vector<parameter> air_link::parameters(const std::string& name)
{
    std::vector<parameter> declared = transfer_link::parameters(name);
    for (const char* simulated :
         { "channel", "doppler", "erasure", "rx_antennas", "acknowledged",
           "max_redundancy", "patience", "phase", "gain", "decoder", "demapper_passes" })
        std::erase_if(declared,
                      [&](const parameter& each) { return each.name == simulated; });
    for (parameter& each : declared)
        each.default_value = each.name == "redundancy" ? "0.3" : each.default_value;
    declared.push_back(
        declare::integer("burst_symbols", 1 << 16, 1, 400000,
                         "data symbols in a burst, or as many as one packet needs"));
    declared.push_back(declare::integer("padding", default_padding, 0, 1 << 16,
                                        "symbols of silence at each end of a burst"));
    return declared;
}

air_link::air_link(const std::string& name, const parameter_values& given)
    : d_chosen(parameters(name), given),
      d_transfer(transfer_of(name, d_chosen))
{
    const modem& inner = d_transfer.inner;
    const std::int64_t room =
        std::int64_t{ d_chosen.integer("burst_symbols") / inner.slots() } *
        inner.code->data_bits();
    d_packet_frames = static_cast<int>(
        std::max<std::int64_t>(1, room / d_transfer.packets.frame_bits()));
    const std::int64_t slots =
        std::int64_t{ frames_for(d_packet_frames) } * inner.slots();
    const burst_header full{
        .payload_symbols = payload_symbols(
            inner.signal, static_cast<int>(in_range("the symbols in a burst", slots, 1,
                                                    burst_header::most_symbols))),
        .description_bytes = static_cast<int>(describe_link(name, d_chosen).text.size())
    };
    const int symbols = in_range("the symbols in a burst", full.burst_symbols(), 1,
                                 burst_header::most_symbols);
    d_burst_samples = shaped_samples(full, d_chosen.integer("padding"));
    d_bits_per_symbol = 8.0 * d_transfer.sender.payload_bytes * burst_packets() / symbols;
}

sender_config air_link::sender() const
{
    sender_config config = d_transfer.sender;
    config.fewest_spare_packets += 2 * burst_packets();
    return config;
}

int air_link::frames_for(int packet_frames) const
{
    const int bits = d_transfer.inner.code->data_bits();
    return static_cast<int>(
        (std::int64_t{ packet_frames } * d_transfer.packets.frame_bits() + bits - 1) /
        bits);
}

std::vector<std::vector<sample>> air_link::burst(std::span<const std::uint8_t> packets,
                                                 int number) const
{
    const packet_format& format = d_transfer.packets;
    const std::size_t bytes = std::size_t{ 1 } * format.packets() * format.packet_bytes();
    std::vector<std::uint8_t> filled(packets.begin(), packets.end());
    const int count =
        static_cast<int>((in_range("the bytes of a burst's packets", packets.size(), 1,
                                   bytes * d_packet_frames) +
                          bytes - 1) /
                         bytes);
    filled.resize(count * bytes);
    std::vector<std::uint8_t> bits(std::size_t{ 1 } * frames_for(count) *
                                   d_transfer.inner.code->data_bits());
    for (std::size_t frame = 0; frame < static_cast<std::size_t>(count); ++frame)
        format.pack(
            std::span(filled).subspan(frame * bytes, bytes),
            std::span(bits).subspan(frame * format.frame_bits(), format.frame_bits()));
    scramble(bits);
    const link_description described = describe_link(d_transfer.name, d_chosen);
    return shape_burst({ .link = described.link, .number = number }, described.text,
                       modulate_payload(d_transfer.inner, bits),
                       d_chosen.integer("padding"));
}

} // namespace gr::iterlink
