// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>

//! Any code with any modulation. The other links take their parts and parameters from it.
namespace gr::iterlink::bicm {

link_type type();

//! The declarations of these parameters. One that is NAME=VALUE gets that default.
std::vector<parameter> shared(std::initializer_list<std::string_view> names);

//! Our settings: `fixed`, else another link's `chosen` of the same name, else our
//! default.
settings settings_for(const settings& chosen, parameter_values fixed);

space_time_code signal_of(const settings& chosen);
modem modem_with(const settings& chosen, frame_code::sptr code);
modem modem_of(const settings& chosen);

} // namespace gr::iterlink::bicm
