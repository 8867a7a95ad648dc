// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/packet_parameters.h"

#include "util/declare.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

using namespace declare;

std::vector<parameter> fountain_parameters()
{
    return {
        as(role::transmitter, integer("packets", 2048, 1, limits::block_packets,
                                      "source packets in an LT block")),
        as(role::transmitter, real("redundancy", 0.02, 0, 100,
                                   "extra LT packets, as a share of the source packets")),
        as(role::receiver, choice("lt_decoder", { "inactivation", "peeling" },
                                  "how the LT code is solved")),
    };
}

//! They are the channel's, since they need the return path that a simulation has.
std::vector<parameter> retransmission_limits()
{
    return {
        as(role::channel,
           real("max_redundancy", 20, 0, 1e9,
                "give up after this many extra packets for each source packet")),
        as(role::channel,
           integer("patience", 200, 1, 1000000000,
                   "give up after this many frames in a row without a packet")),
    };
}

} // namespace

std::vector<parameter> packet_parameters()
{
    const std::vector<parameter> framing{
        // Most links have short frames, and a packet is lost with any that it touches.
        integer("packet_bits", 2048, 1, 65536, "source bits in a packet"),
        as(role::channel,
           real("erasure", 0, 0, 1, "share of packets lost before the transmitter")),
        choice("selector", { "llr", "crc" },
               "how correct packets are told from wrong ones"),
        only_with("selector", { "llr" },
                  as(role::receiver,
                     real("drop", 0, 0, 1,
                          "share of a frame's packets that the llr selector drops"))),
        only_with("selector", { "llr" },
                  as(role::receiver,
                     real("min_llr", 7, 0, limits::llr,
                          "the llr selector also drops a packet with a weaker bit"))),
    };
    return joined(
        { fountain_parameters(), with_defaults(framing, { { "selector", "crc" } }) });
}

std::vector<parameter> with_file_transport(std::vector<parameter> own)
{
    std::erase_if(own, [](const parameter& each) { return each.role == role::sweep; });
    const parameter acknowledged = as(
        role::channel, boolean("acknowledged", true,
                               "send on until the receiver says that it has each block"));
    own = joined({ own, packet_parameters(), { acknowledged } });
    for (const parameter& each : retransmission_limits())
        own.push_back(only_with("acknowledged", { "true" }, each));
    return own;
}

std::vector<parameter> with_relay_transport(std::vector<parameter> own)
{
    return joined({ std::move(own), fountain_parameters(), retransmission_limits() });
}

parameter frame_bits_parameter(int default_bits)
{
    return integer("frame_bits", default_bits, 1, 1 << 22,
                   "data bits in a frame, rounded up to whole packets");
}

packet_format packets_of(const settings& chosen, int packet_bits, int packets)
{
    return { packet_bits,
             packets,
             chosen.text("selector") == "crc" ? selector_type::crc : selector_type::llr,
             { .drop = chosen.real("drop"),
               .min_llr = static_cast<float>(chosen.real("min_llr")) } };
}

fountain_method fountain_method_of(const settings& chosen)
{
    return chosen.text("lt_decoder") == "peeling" ? fountain_method::peeling
                                                  : fountain_method::inactivation;
}

} // namespace gr::iterlink
