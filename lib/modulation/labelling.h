// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string_view>
#include <vector>

namespace gr::iterlink {

struct named_labelling {
    std::string_view name;
    std::string_view digits;
};

//! The point of each label, from one of the names or from one hex digit a label.
std::vector<int> parse_labelling(std::string_view text,
                                 int points,
                                 std::initializer_list<named_labelling> names);

} // namespace gr::iterlink
