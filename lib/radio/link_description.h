// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "links/link_declaration.h"
#include "waveform/burst.h"

//! How a burst's header says which link it belongs to. docs/formats.md specifies it.
namespace gr::iterlink {

//! Refuses what a header cannot carry: a code from a file, or too much text.
burst_label describe_link(const link_declaration& link,
                          const settings& chosen,
                          const std::vector<std::string>& left_out = {});

struct described_link {
    const link_declaration& link;
    parameter_values values; //!< of every parameter that its header carries
};

//! Throws std::invalid_argument for a label that describes no link, or names a file.
described_link read_description(const burst_label& label);

/*!
 * Refuses frames of more than `slots` time slots, before their code takes time and
 * memory. `chosen` has the link's transfer parameters.
 */
void require_room(const link_declaration& link,
                  const settings& chosen,
                  int frame_bits,
                  int slots);

//! What a link that sizes its frames by their data is asked for in a burst of PDUs.
inline int pdu_frame_bits(const settings& chosen)
{
    return chosen.integer("packet_bits");
}

} // namespace gr::iterlink
