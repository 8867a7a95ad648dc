// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/transport_settings.h"

#include "util/declare.h"
#include "transport/file_sender.h"

namespace gr::iterlink {

std::vector<parameter> with_file_parameters(std::vector<parameter> declared)
{
    const parameter_values for_files{ { "packets", "2048" },    { "packet_bits", "4096" },
                                      { "redundancy", "0.02" }, { "erasure", "0" },
                                      { "selector", "crc" },    { "drop", "0" },
                                      { "min_llr", "7" } };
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
    file_sender::block_capacity(config); // refuses bad sizes before any block is built
    return config;
}

} // namespace gr::iterlink
