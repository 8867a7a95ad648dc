// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simulation/channels/random_frames.h"

#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

//! The name of a count for one level of a multilevel code, such as "errors 1".
std::string level_count(const char* what, std::size_t level);

using source_maker = std::function<std::unique_ptr<random_frames>()>;

//! A link whose frames come from such sources, and not through the modem's own channel.
link::sptr make_bit_link(const modem& parts, source_maker make_source);

//! Counts the errors in the source's frames, which the modem's receiver decodes.
std::unique_ptr<simulator> make_bit_simulator(const modem& parts,
                                              std::unique_ptr<random_frames> source);

} // namespace gr::iterlink
