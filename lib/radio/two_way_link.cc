// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/two_way_link.h>

#include "util/checks.h"
#include "links/lt_dstbc.h"
#include "links/pnc.h"
#include "transport/transport_settings.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

//! With room for the CRC, the header and a byte of the file.
int frame_bits_of(const settings& chosen)
{
    return in_range("bits, to carry a file,", chosen.integer("bits"),
                    8 * (packet_header_bytes + 5), limits::packet_bits);
}

} // namespace

std::vector<parameter> two_way_link::parameters()
{
    std::vector<parameter> declared = pnc::type().parameters;
    for (const parameter& each : with_file_parameters(lt_dstbc::packet_parameters()))
        for (const char* name :
             { "packets", "redundancy", "lt_decoder", "max_redundancy", "patience" })
            if (each.name == name)
                declared.push_back(each);
    return declared;
}

two_way_link::two_way_link(const parameter_values& given)
    : chosen(parameters(), given),
      modem(pnc::modem_of(chosen)),
      paths(pnc::paths_of(chosen)),
      format(frame_bits_of(chosen)),
      sender(sender_of(chosen, format.packet_bytes(), 1)),
      lt_method(lt_dstbc::fountain_method_of(chosen))
{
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
