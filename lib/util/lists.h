// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>
#include <vector>

//! Parses the lists that users type as a parameter's value. `name` is that parameter's
//! name, for the error message.
namespace gr::iterlink {

//! Spaces around an item are dropped. An empty text is one empty item.
std::vector<std::string> split_list(std::string_view list, char separator = ',');

std::vector<int>
parse_numbers(std::string_view name, std::string_view list, int base = 10);
std::vector<double> parse_reals(std::string_view name, std::string_view list);

} // namespace gr::iterlink
