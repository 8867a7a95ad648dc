// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/transfer_link.h>

#include "util/checks.h"
#include "util/declare.h"
#include "links/lt_dstbc.h"
#include "transport/transport_settings.h"

#include <algorithm>
#include <utility>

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
    sender_of(chosen, packet_bits / 8,
              1); // refuses a block that is too large before the code is built
    const int frame_bits = chosen.has("frame_bits") ? chosen.integer("frame_bits") : 1;
    const int packets = (frame_bits + packet_bits - 1) / packet_bits;
    return lt_dstbc::packets_of(chosen, packet_bits, packets);
}

/*!
 * A file's frames are far shorter than its LT blocks, so the LT code cannot join the
 * loop. An LDPC code, with a word for each packet, takes the tracking receiver's floor
 * away instead.
 */
std::vector<parameter> best_for_files(std::vector<parameter> declared)
{
    const parameter_values best{
        { "receiver", "tracking" },          { "labelling", "gray" },
        { "code", "ldpc:8448,4224,2,4223" }, { "passes", "20" },
        { "code_iterations", "5" },          { "preset", "best" }
    };
    std::erase_if(declared,
                  [](const parameter& each) { return each.name == "lt_rounds"; });
    parameter_values published;
    for (parameter& each : declared)
        if (best.contains(each.name))
            published[each.name] = std::exchange(each.default_value, best.at(each.name));
    for (parameter& each : declared)
        if (each.name == "preset")
            each.implies = { { { { "preset", "paper" } }, published } };
    return declared;
}

double frame_packets(const packet_format& packets, const modem& inner)
{
    return packets.packets() *
           std::max(1.0, 1.0 * inner.code->data_bits() / packets.frame_bits());
}

} // namespace

std::vector<parameter> transfer_link::parameters(const std::string& name)
{
    std::vector<parameter> declared = find_link_type(name).parameters;
    if (settings(declared, {}).has("packets")) {
        // A link with an LT layer of its own leaves the length of its frames open.
        declared.push_back(
            declare::integer("frame_bits", default_frame_bits, 1, 1 << 22,
                             "data bits in a frame, rounded up to whole packets"));
        return with_file_parameters(best_for_files(declared));
    }
    for (parameter each : with_file_parameters(lt_dstbc::packet_parameters())) {
        // These links have short frames, and a packet is lost with any that it touches.
        each.default_value = each.name == "packet_bits" ? "2048" : each.default_value;
        declared.push_back(each);
    }
    return declared;
}

transfer_link::transfer_link(const std::string& name, const parameter_values& given)
    : name(name),
      chosen(parameters(name), given),
      default_ebn0_db(find_link_type(name).transfer_ebn0_db),
      packets(packets_of(chosen)),
      inner(find_link_type(name).make_modem(chosen, packets.frame_bits())),
      sender(sender_of(chosen, packets.packet_bytes(), frame_packets(packets, inner))),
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
