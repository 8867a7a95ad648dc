// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/util/parameters.h>

//! How a burst says which link it belongs to. docs/formats.md lists the numbers.
namespace gr::iterlink {

//! The two hops of a relay, which carry no file by themselves.
enum relay_hop { uplink_hop = 7, broadcast_hop = 8 };

struct link_description {
    int link = 0;
    std::string text{}; //!< the parameters that differ from those of version 1

    bool operator==(const link_description&) const = default;
};

//! Refuses what cannot be described: a code from a file, or too much text.
link_description describe_link(const std::string& name, const settings& chosen);

//! The link's name and all its described parameters. Throws if they make no sense.
std::pair<std::string, parameter_values>
read_description(const link_description& described);

//! Refuses frames that are plainly too long, before their code takes time and memory.
void require_room(const std::string& name, const parameter_values& values, int symbols);

} // namespace gr::iterlink
