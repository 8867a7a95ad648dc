// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <vector>

namespace gr::iterlink {

//! A row of a standard's table of delay profiles.
struct standard_profile {
    enum class scale { nanoseconds, delay_spreads };

    std::string name;
    scale unit;
    bool first_is_direct; //!< whether the first tap is a line of sight
    std::vector<double> delays;
    std::vector<double> powers_db;
};

const std::vector<standard_profile>& standard_profiles();

} // namespace gr::iterlink
