// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "links/link_declaration.h"

namespace gr::iterlink {

/*!
 * Declares a link whose modem a user has composed. No header can describe that modem, so
 * its bursts carry a fingerprint of it, and a receiver must be given the same link.
 */
std::shared_ptr<const link_declaration> compose_link(const std::string& name,
                                                     const modem& parts,
                                                     const parameter_values& defaults);

//! Those parts, with the loop, the antennas and the channel of a composed link's
//! settings.
modem composed_modem(modem parts, const settings& chosen);

//! Throws unless the modem takes any bits, as a file needs.
void require_any_bits(const modem& parts);

//! Eight hexadecimal digits that tell texts apart. It is no defence against an attacker.
std::string fingerprint_of(std::string_view text);

} // namespace gr::iterlink
