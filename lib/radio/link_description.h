// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "links/link_declaration.h"
#include "waveform/burst.h"

//! How a burst's header says which link it belongs to. docs/formats.md specifies it.
namespace gr::iterlink {

/*!
 * A header never has a path. In place of a value that names a file it carries this, a
 * fingerprint of the file's words. It throws if the file cannot be read.
 */
ITERLINK_API std::string alias_of_file(const std::string& value);

//! Refuses what a header cannot carry, such as too much text.
burst_label describe_link(const link_declaration& link,
                          const settings& chosen,
                          const std::vector<std::string>& left_out = {});

//! What a receiver's user has given it, so that a header can refer to it.
struct own_links {
    std::map<std::string, std::string>
        files{}; //!< values that name files, by their aliases
    std::vector<std::shared_ptr<const link_declaration>> composed{};
};

struct described_link {
    const link_declaration& link;
    parameter_values values; //!< of every parameter that its header carries
};

//! Throws std::invalid_argument for a label that describes no link, names a file, or
//! refers to something that is not among `own`.
described_link read_description(const burst_label& label, const own_links& own = {});

enum class burst_content { file, pdus, test, relay };

burst_content content_of(const burst_label& label);
//! As messages and reports spell it.
const char* name_of(burst_content content);
//! Throws std::invalid_argument, with what to do instead, for any other content.
void require_content(const burst_label& label, burst_content wanted);
//! The name of the link with this number on the air, or an empty text.
std::string link_name_of(int number);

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
