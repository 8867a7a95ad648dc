// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/two_way_link.h>

#include "links/link_declaration.h"
#include "radio/waveforms.h"
#include "transport/packet_parameters.h"
#include "transport/sender_settings.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

//! With room for the CRC, the header and a byte of the file.
int frame_bits_of(const settings& chosen)
{
    return in_range("bits, to carry a file,", chosen.integer("bits"),
                    8 * (packet_header_bytes + 5), limits::packet_bits);
}

std::vector<parameter> relay_parameters(const link_declaration& link)
{
    if (!link.relay)
        refuse("a two-way relay needs the link {}, and not {}", two_way_link::name(),
               link.type.name);
    std::vector<parameter> declared = with_relay_transport(link.type.parameters);
    std::erase_if(declared, [](const parameter& each) {
        return each.role == parameter_role::sweep;
    });
    // The gap between time slots takes the place of padding.
    for (const parameter& each : waveform_parameters())
        if (each.name != "padding")
            declared.push_back(each);
    return declared;
}

} // namespace

const std::string& two_way_link::name() { return relay_link().type.name; }

std::vector<parameter> two_way_link::parameters()
{
    return relay_parameters(relay_link());
}

const link_use two_way_link::use{ "two_way_link", "a two-way relay", relay_parameters };

const parameter_values& two_way_link::radio_defaults()
{
    return relay_link().relay->radio_defaults;
}

two_way_link::two_way_link(const parameter_values& given)
    : two_way_link(link_choice(use, name(), given))
{
}

two_way_link::two_way_link(const link_choice& link)
    : choice(link.for_use(use)),
      chosen(choice.chosen()),
      modem(relay_link().relay->make_modem(chosen)),
      paths(relay_link().relay->make_paths(chosen)),
      format(frame_bits_of(chosen)),
      sender(sender_of(chosen, format.packet_bytes(), 1)),
      lt_method(fountain_method_of(chosen))
{
    waveform_of(chosen); // refuses what no station could send
}

std::vector<sample> two_way_link::modulate(std::span<const std::uint8_t> packet,
                                           bool inverted) const
{
    std::vector<std::uint8_t> bits(modem.data_bits());
    std::vector<sample> symbols(modem.slots());
    format.pack(packet, inverted, bits);
    modem.modulate(bits, symbols);
    return symbols;
}

} // namespace gr::iterlink
