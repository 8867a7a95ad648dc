// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/sender_settings.h"

#include "transport/files/sending/block_cutter.h"
#include "transport/packet_parameters.h"
#include "util/checks.h"

namespace gr::iterlink {

sender_config sender_of(const settings& chosen, int packet_bytes, double frame_packets)
{
    // The flowgraph's buffers hold packets that the receiver cannot have answered yet.
    constexpr double buffered_bytes = 1 << 18;
    constexpr double buffered_frames = 8;
    const double patience = buffered_bytes / packet_bytes +
                            (buffered_frames + chosen.real("patience")) * frame_packets;
    const double erasure = chosen.has("erasure") ? chosen.real("erasure") : 0;
    const sender_config config{
        .payload_bytes = packet_bytes - packet_header_bytes,
        .block_packets = chosen.integer("packets"),
        .redundancy = chosen.real("redundancy"),
        .acknowledged = !chosen.has("acknowledged") || chosen.boolean("acknowledged"),
        .max_redundancy =
            std::max(chosen.real("max_redundancy"), chosen.real("redundancy")),
        .patience = static_cast<std::int64_t>(patience / std::max(1 - erasure, 0.01))
    };
    block_capacity(config); // refuses bad sizes before any block is built
    return config;
}

packet_format file_packets_of(const settings& chosen)
{
    if (chosen.integer("packet_bits") % 8 != 0)
        refuse("packet_bits must be a multiple of 8 to carry a file, not {}",
               chosen.text("packet_bits"));
    const int packet_bits = 8 * packet_header_bytes + chosen.integer("packet_bits");
    // This refuses a source block that is too large, before any code is built.
    sender_of(chosen, packet_bits / 8, 1);
    const int frame_bits = chosen.has("frame_bits") ? chosen.integer("frame_bits") : 1;
    return packets_of(chosen, packet_bits, (frame_bits + packet_bits - 1) / packet_bits);
}

} // namespace gr::iterlink
