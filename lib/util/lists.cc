// SPDX-License-Identifier: GPL-3.0-or-later
#include "util/lists.h"

#include "util/checks.h"

#include <boost/algorithm/string/split.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <charconv>

namespace gr::iterlink {
namespace {

template <class Number, class... Base>
std::vector<Number>
parse(std::string_view name, std::string_view list, const char* kind, Base... base)
{
    std::vector<Number> numbers;
    for (const std::string& item : split_list(list)) {
        const char* end = item.data() + item.size();
        const auto parsed =
            std::from_chars(item.data(), end, numbers.emplace_back(), base...);
        if (parsed.ec != std::errc() || parsed.ptr != end)
            refuse("{} must list {} with commas between them, not '{}'", name, kind,
                   list);
    }
    return numbers;
}

} // namespace

std::vector<std::string> split_list(std::string_view list, char separator)
{
    std::vector<std::string> items;
    boost::split(items, list, [=](char letter) { return letter == separator; });
    for (std::string& item : items)
        boost::trim(item);
    return items;
}

std::vector<int> parse_numbers(std::string_view name, std::string_view list, int base)
{
    return parse<int>(name, list, base == 8 ? "octal numbers" : "whole numbers", base);
}

std::vector<double> parse_reals(std::string_view name, std::string_view list)
{
    return parse<double>(name, list, "numbers");
}

} // namespace gr::iterlink
