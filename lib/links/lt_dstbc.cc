// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/lt_dstbc.h"

#include "links/bicm.h"
#include "util/declare.h"
#include "iteration/code_registry.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink::lt_dstbc {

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

modem modem_of(const settings& chosen, int frame_bits)
{
    modem parts = bicm::modem_of(bicm::settings_for(
        chosen,
        { { "bits", std::to_string(frame_bits) },
          { "codewords", std::to_string(codewords_for(chosen.text("code"), frame_bits)) },
          { "modulation", "sp16" },
          { "space_time", "differential" },
          { "channel", "clarke" } }));
    // Feedback this good leaves the demapper nothing to learn, and a trellis keeps no
    // state.
    if (trellis_named(chosen.text("code")))
        parts.loop.settled_ber = 1e-4;
    return parts;
}

std::vector<parameter> packet_parameters()
{
    using namespace declare;
    return {
        integer("packets", 10000, 1, limits::block_packets,
                "source packets in an LT block"),
        integer("packet_bits", 120, 1, 65536, "source bits in a packet"),
        real("redundancy", 0.3, 0, 100,
             "extra LT packets, as a share of the source packets"),
        real("erasure", 0.1, 0, 1, "share of packets lost before the transmitter"),
        choice("selector", { "llr", "crc" },
               "how sound packets are told from wrong ones"),
        real("drop", 0.06, 0, 1,
             "share of a frame's packets that the llr selector drops"),
        real("min_llr", 0, 0, limits::llr,
             "the llr selector also drops a packet with a weaker bit"),
        choice("lt_decoder", { "inactivation", "peeling" }, "how the LT code is solved"),
    };
}

link_type type()
{
    std::vector<parameter> parameters = packet_parameters();
    for (const parameter& each : bicm::shared(
             { "code=rsc:35,23", "labelling=anti-gray", "rx_antennas", "doppler",
               "passes=9", "code_iterations", "stop_early", "bcjr", "ldpc", "receiver" }))
        parameters.push_back(each);
    parameters.push_back(declare::integer(
        "lt_rounds", 0, 0, limits::passes,
        "most times that the LT code corrects bits and feeds them back"));
    parameters.push_back(declare::preset({ { "receiver", "tracking" },
                                           { "labelling", "gray" },
                                           { "passes", "50" },
                                           { "lt_rounds", "30" },
                                           { "drop", "0" } }));
    return { .name = "lt-dstbc",
             .summary = "LT code, RSC code and sphere packing over differential Alamouti",
             .parameters = parameters,
             .make = make_file_link,
             .make_modem = modem_of,
             .transfer_ebn0_db = 7 };
}

} // namespace gr::iterlink::lt_dstbc
