// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/multipath.h>
#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

//! `profile`, with that default, and `delay_spread`, `sample_rate` and `doppler_hz`.
std::vector<parameter> multipath_parameters(const std::string& default_profile);

//! From settings of those parameters.
multipath_config multipath_of(const settings& chosen);

} // namespace gr::iterlink
