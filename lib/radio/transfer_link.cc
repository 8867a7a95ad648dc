// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/transfer_link.h>

#include "checks.h"
#include "link/declare.h"
#include "link/lt_dstbc.h"
#include "radio/file_sender.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

//! Long enough for the loop to converge near the cliff, short enough for the cache.
constexpr int default_frame_bits = 1 << 16;

packet_format packets_of(const settings& chosen)
{
    if (chosen.integer("packet_bits") % 8 != 0)
        refuse("packet_bits must be a multiple of 8 to carry a file, not {}",
               chosen.text("packet_bits"));
    const int packet_bits = 8 * packet_header_bytes + chosen.integer("packet_bits");
    const int frame_bits =
        chosen.values().contains("frame_bits") ? chosen.integer("frame_bits") : 1;
    const int packets = (frame_bits + packet_bits - 1) / packet_bits;
    return lt_dstbc::packets_of(chosen, packet_bits, packets);
}

sender_config
sender_of(const settings& chosen, const packet_format& packets, const modem& inner)
{
    // The flowgraph's buffers hold packets that the receiver cannot have answered yet.
    constexpr double buffered_bytes = 1 << 18;
    constexpr double buffered_frames = 8;
    const double frame_packets =
        packets.packets() *
        std::max(1.0, 1.0 * inner.code->data_bits() / packets.frame_bits());
    const double patience = buffered_bytes / packets.packet_bytes() +
                            (buffered_frames + chosen.real("patience")) * frame_packets;
    const sender_config config{ .payload_bytes = chosen.integer("packet_bits") / 8,
                                .block_packets = chosen.integer("packets"),
                                .redundancy = chosen.real("redundancy"),
                                .acknowledged = chosen.boolean("acknowledged"),
                                .max_redundancy = std::max(chosen.real("max_redundancy"),
                                                           chosen.real("redundancy")),
                                .patience = static_cast<std::int64_t>(
                                    patience /
                                    std::max(1 - chosen.real("erasure"), 0.01)) };
    file_sender::block_capacity(config); // refuses bad sizes before any block is built
    return config;
}

} // namespace

std::vector<parameter> transfer_link::parameters(const std::string& name)
{
    parameter_values for_files{ { "packets", "2048" },    { "packet_bits", "4096" },
                                { "redundancy", "0.02" }, { "erasure", "0" },
                                { "selector", "crc" },    { "drop", "0" },
                                { "min_llr", "7" } };
    std::vector<parameter> declared = find_link_type(name).parameters;
    if (name == lt_dstbc::type().name) {
        declared.push_back(
            declare::integer("frame_bits", default_frame_bits, 1, 1 << 22,
                             "data bits in a frame, rounded up to whole packets"));
    } else {
        // These links have short frames, and a packet is lost with any that it touches.
        for_files["packet_bits"] = "2048";
        for (const parameter& each : lt_dstbc::packet_parameters())
            declared.push_back(each);
    }
    for (parameter& each : declared)
        if (for_files.contains(each.name))
            each.default_value = for_files.at(each.name);
    declared.insert(
        declared.end(),
        { declare::boolean("acknowledged", true,
                           "send on until the receiver says that it has each block"),
          declare::real("max_redundancy", 20, 0, 1e9,
                        "give up after this many extra packets for each source packet"),
          declare::integer("patience", 200, 1, 1000000000,
                           "give up after this many frames in a row without a packet") });
    return declared;
}

transfer_link::transfer_link(const std::string& name, const parameter_values& given)
    : name(name),
      chosen(parameters(name), given),
      default_ebn0_db(find_link_type(name).transfer_ebn0_db),
      packets(packets_of(chosen)),
      inner(find_link_type(name).make_modem(chosen, packets.frame_bits())),
      sender(sender_of(chosen, packets, inner)),
      lt_method(lt_dstbc::fountain_method_of(chosen))
{
}

double transfer_link::bits_per_slot() const
{
    const double payload_share =
        8.0 * sender.payload_bytes * packets.packets() / packets.frame_bits();
    return payload_share * inner.code->data_bits() / inner.slots();
}

} // namespace gr::iterlink
