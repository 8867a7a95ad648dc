// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/transfer_link.h>

#include "links/composed_link.h"
#include "transport/packet_parameters.h"
#include "transport/sender_settings.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

double frame_packets(const packet_format& packets, const modem& inner)
{
    return packets.packets() *
           std::max(1.0, 1.0 * inner.code->data_bits() / packets.frame_bits());
}

} // namespace

const link_use transfer_link::use{ "transfer_link", "a file through a simulated channel",
                                   [](const link_declaration& link) {
                                       return link.transfer_parameters;
                                   } };

std::vector<parameter> transfer_link::parameters(const std::string& name)
{
    return find_link(name).transfer_parameters;
}

transfer_link::transfer_link(const std::string& name, const parameter_values& given)
    : transfer_link(link_choice(use, name, given))
{
}

transfer_link::transfer_link(const link_choice& link)
    : choice(link.for_use(use)),
      name(choice.name()),
      chosen(choice.chosen()),
      default_ebn0_db(choice.declaration()->type.transfer_ebn0_db),
      packets(file_packets_of(chosen)),
      inner(choice.declaration()->modem_for(chosen, packets.frame_bits())),
      sender(sender_of(chosen, packets.packet_bytes(), frame_packets(packets, inner))),
      lt_method(fountain_method_of(chosen))
{
    require_any_bits(inner);
}

double transfer_link::bits_per_slot() const
{
    const double payload_share =
        8.0 * sender.payload_bytes * packets.packets() / packets.frame_bits();
    return payload_share * inner.code->data_bits() / inner.slots();
}

} // namespace gr::iterlink
