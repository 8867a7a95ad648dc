// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

//! The parameter `code` of a link, and those that shape its frame and its decoder.
ITERLINK_API const std::vector<parameter>& code_choice_parameters();

//! The code that a link builds from these values. Throws for an option that it would
//! ignore.
ITERLINK_API channel_code::sptr code_named(const std::string& text,
                                           parameter_values options = {});

} // namespace gr::iterlink
