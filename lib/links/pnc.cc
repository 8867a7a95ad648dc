// SPDX-License-Identifier: GPL-3.0-or-later
// Physical-layer network coding: a relay decodes the XOR of two nodes that send at once.
// A transfer over this link is one hop, as from the relay to a node.
#include "links/modem_parts.h"
#include "simulation/uplink.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink::pnc {
namespace {

using namespace declare;

constellation points_of(const settings& chosen)
{
    return constellation::named(chosen.text("modulation"), chosen.text("labelling"));
}

relay_modem make_relay_modem(const settings& chosen)
{
    relay_decoding decoding;
    decoding.loop.passes = chosen.integer("passes");
    decoding.loop.stop_early = chosen.boolean("stop_early");
    decoding.demapper_passes = chosen.integer("demapper_passes");
    decoding.joint = chosen.text("decoder") == "joint";
    return { chosen.integer("bits"), superposed_signal(points_of(chosen)), decoding };
}

two_way_paths make_paths(const settings& chosen)
{
    return two_way_paths(chosen.real("gain"), chosen.real("phase"));
}

modem make_modem(const settings& chosen, int /*frame_bits*/)
{
    return make_relay_modem(chosen).hop();
}

link::sptr make_sweep(const settings& chosen)
{
    return make_uplink(make_relay_modem(chosen),
                       { make_paths(chosen), subcarrier_channel_of(chosen) });
}

std::int64_t frame_slots(const settings& chosen, int /*frame_bits*/)
{
    return slots_of(space_time_code(points_of(chosen)),
                    std::int64_t{ relay_modem::repeats } * chosen.integer("bits"));
}

std::vector<parameter> parameters()
{
    const std::vector<parameter> own{
        integer("bits", 4096, 1, 1 << 20, "data bits in each node's frame"),
        text("modulation", { "qpsk", "bpsk", "8psk", "points:I,Q,..." },
             "the constellation of both nodes"),
        as(role::relay, choice("decoder", { "xor", "joint" },
                               "decode the XOR alone, or both nodes' bits")),
        as(role::relay,
           integer("demapper_passes", 3, 0, limits::passes,
                   "inner iterations of demapper and accumulator; 0 for no feedback")),
        as(role::channel,
           real("phase", 0, -7, 7, "of the second node's path, in radians")),
        as(role::channel,
           real("gain", 1, 0, 100, "of the second node's path, in amplitude")),
    };
    const parameter_values best{ { "decoder", "joint" },
                                 { "passes", "100" },
                                 { "demapper_passes", "1" } };
    return joined(
        { own,
          shared_parameters({ "labelling=anti-gray", "passes=20", "stop_early" }),
          sweep_channel_parameters("awgn"),
          { preset(best) } });
}

//! A transfer is one hop, with one sender.
std::vector<parameter> transfer_parameters()
{
    std::vector<parameter> declared = parameters();
    for (parameter& each : declared)
        if (each.role == role::relay || each.role == role::channel)
            each = only_for("the uplink of a sweep or a relay", each);
    return with_file_transport(declared);
}

} // namespace

link_declaration declaration()
{
    // Real paths differ in phase, to which only the joint decoder is indifferent.
    const parameter_values on_radios{ { "decoder", "joint" }, { "labelling", "gray" } };
    return {
        .type = { .name = "pnc",
                  .summary =
                      "a two-way relay that decodes the XOR of both nodes' packets",
                  .parameters = parameters(),
                  .make = make_sweep,
                  .make_modem = make_modem,
                  .transfer_ebn0_db = 5 },
        .transfer_parameters = transfer_parameters(),
        .air = { 6, "packet_bits=2048 selector=crc passes=20 labelling=anti-gray "
                    "modulation=qpsk bits=4096" },
        .frame_slots = frame_slots,
        .relay = relay_declaration{ .uplink_number = 7,
                                    .broadcast_number = 8,
                                    .make_modem = make_relay_modem,
                                    .make_paths = make_paths,
                                    .radio_defaults = on_radios },
    };
}

} // namespace gr::iterlink::pnc
