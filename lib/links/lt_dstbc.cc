// SPDX-License-Identifier: GPL-3.0-or-later
// Wu, Nguyen, Wei, Yang and Hanzo, "Integrated LT Coding, Bit Interleaved Differential
// Space Time Coding and Sphere Packing Modulation for the Wireless Internet".
#include "links/modem_parts.h"
#include "simulation/fountain_link.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink::lt_dstbc {
namespace {

using namespace declare;

bit_interleaved
parts_for(const settings& chosen, const named_code::sptr& code, int frame_bits)
{
    const word_plan words = code->words_for(frame_bits);
    const parameter_values fixed{
        { "bits", std::to_string(words.bits) },
        { "codewords", std::to_string(words.codewords) },
        { "modulation", "sp16" },
        { "space_time", "differential" },
        { "channel", chosen.has("channel") ? chosen.text("channel") : "clarke" },
    };
    return { modem_settings(chosen, fixed), code };
}

modem build(const bit_interleaved& parts)
{
    modem built = parts.build();
    // At this error rate the demapper's a priori LLRs are nearly perfect. A trellis
    // decoder keeps no state between iterations, so further ones would change nothing.
    if (parts.code->graph() != nullptr)
        built.loop.settled_ber = 1e-4;
    return built;
}

modem make_modem(const settings& chosen, int frame_bits)
{
    return build(parts_for(chosen, parse_code(chosen.text("code")), frame_bits));
}

std::int64_t frame_slots(const settings& chosen, int frame_bits)
{
    return parts_for(chosen, parse_code(chosen.text("code")), frame_bits).slots();
}

//! The paper's experiment, in which one frame is one file.
link::sptr make_sweep(const settings& chosen)
{
    const auto modem_for = [chosen, code = parse_code(chosen.text("code"))](int bits) {
        return build(parts_for(chosen, code, bits));
    };
    return make_fountain_link(chosen, modem_for, chosen.integer("lt_rounds"));
}

std::vector<parameter> inner_parameters()
{
    return shared_parameters({ "code=rsc:35,23", "labelling=anti-gray", "rx_antennas",
                               "doppler", "passes=9", "code_iterations", "stop_early",
                               "bcjr=exact", "ldpc=sum-product", "precision", "list",
                               "receiver" });
}

std::vector<parameter> sweep_parameters()
{
    const parameter_values published{
        { "packets", "10000" }, { "packet_bits", "120" }, { "redundancy", "0.3" },
        { "erasure", "0.1" },   { "selector", "llr" },    { "drop", "0.06" },
        { "min_llr", "0" },
    };
    const parameter_values best{
        { "receiver", "tracking" }, { "labelling", "gray" }, { "passes", "50" },
        { "lt_rounds", "30" },      { "drop", "0" },
    };
    const parameter lt_rounds =
        as(role::sweep,
           integer("lt_rounds", 0, 0, limits::passes,
                   "most times that the LT code corrects bits and feeds them back"));
    return joined({ with_defaults(packet_parameters(), published),
                    inner_parameters(),
                    sweep_channel_parameters("clarke"),
                    { lt_rounds, preset(best) } });
}

/*!
 * A file's frames are far shorter than its LT blocks, so the LT code cannot join the
 * loop. An LDPC code, with a word for each packet, removes the tracking receiver's error
 * floor instead. These best settings are the defaults, and `paper` restores the others.
 */
std::vector<parameter> transfer_parameters()
{
    // Long enough for the loop to converge near the cliff, short enough for the cache.
    constexpr int frame_bits = 1 << 16;
    const parameter_values best{
        { "receiver", "tracking" },          { "labelling", "gray" },
        { "code", "ldpc:8448,4224,2,4223" }, { "passes", "20" },
        { "code_iterations", "5" },
    };

    parameter_values published;
    for (const parameter& each : inner_parameters())
        if (best.contains(each.name))
            published[each.name] = each.default_value;
    parameter presets = preset({});
    presets.default_value = "best";
    presets.implies = { { { { "preset", "paper" } }, published } };

    return with_defaults(
        with_file_transport(joined({ with_defaults(inner_parameters(), best),
                                     { presets, frame_bits_parameter(frame_bits) } })),
        { { "packet_bits", "4096" } });
}

} // namespace

link_declaration declaration()
{
    return {
        .type = { .name = "lt-dstbc",
                  .summary =
                      "LT code, RSC code and sphere packing over differential Alamouti",
                  .parameters = sweep_parameters(),
                  .make = make_sweep,
                  .make_modem = make_modem,
                  .transfer_ebn0_db = 7 },
        .transfer_parameters = transfer_parameters(),
        .air = { 1, "packet_bits=4096 selector=crc passes=20 labelling=gray "
                    "frame_bits=65536 code=ldpc:8448,4224,2,4223 code_iterations=5" },
        .frame_slots = frame_slots,
    };
}

} // namespace gr::iterlink::lt_dstbc
