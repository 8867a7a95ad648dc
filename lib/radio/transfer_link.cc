// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/transfer_link.h>

#include "links/link_declaration.h"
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

std::vector<parameter> transfer_link::parameters(const std::string& name)
{
    return find_link(name).transfer_parameters;
}

transfer_link::transfer_link(const std::string& name, const parameter_values& given)
    : transfer_link(find_link(name), settings::obeyed(parameters(name), given).values())
{
}

transfer_link::transfer_link(const link_declaration& link, const parameter_values& given)
    : name(link.type.name),
      chosen(link.transfer_parameters, given),
      default_ebn0_db(link.type.transfer_ebn0_db),
      packets(file_packets_of(chosen)),
      inner(link.modem_for(chosen, packets.frame_bits())),
      sender(sender_of(chosen, packets.packet_bytes(), frame_packets(packets, inner))),
      lt_method(fountain_method_of(chosen))
{
}

double transfer_link::bits_per_slot() const
{
    const double payload_share =
        8.0 * sender.payload_bytes * packets.packets() / packets.frame_bits();
    return payload_share * inner.code->data_bits() / inner.slots();
}

} // namespace gr::iterlink
