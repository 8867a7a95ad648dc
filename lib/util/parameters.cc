// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/util/parameters.h>

#include "util/checks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace gr::iterlink {
namespace {

//! NaN unless the whole text is a number. The locale has no say.
double to_number(const std::string& text)
{
    double number = 0;
    const char* end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, number);
    return parsed.ec == std::errc() && parsed.ptr == end ? number : NAN;
}

//! Spells out a suffix k, M or G, so that every later reader sees a plain number.
std::string without_suffix(const std::string& text)
{
    const std::size_t power =
        text.empty() ? std::string::npos : std::string_view("kMG").find(text.back());
    if (power == std::string::npos)
        return text;
    const double number =
        to_number(fmt::format("{}e{}", text.substr(0, text.size() - 1), 3 * power + 3));
    return std::isnan(number) ? text : fmt::format("{}", number);
}

bool accepts(const parameter& declared, const std::string& value)
{
    const double number = to_number(value);
    const bool inside = number >= declared.lowest && number <= declared.highest;
    switch (declared.type) {
    case parameter::kind::integer:
        return inside && number == std::floor(number);
    case parameter::kind::real:
        return inside;
    case parameter::kind::boolean:
        return value == "true" || value == "false";
    case parameter::kind::choice:
        return std::count(declared.choices.begin(), declared.choices.end(), value) > 0;
    case parameter::kind::text:
        break;
    }
    return true;
}

bool same_value(const std::string& one, const std::string& other)
{
    return one == other || to_number(one) == to_number(other);
}

} // namespace

bool parameter::condition::holds(const parameter_values& chosen) const
{
    if (!chosen.contains(name))
        return !name.empty();
    const std::string& value = chosen.at(name);
    return negated != std::any_of(values.begin(), values.end(), [&](const auto& wanted) {
               return wanted.ends_with('*')
                          ? value.starts_with(wanted.substr(0, wanted.size() - 1))
                          : same_value(value, wanted);
           });
}

std::string parameter::condition::text() const
{
    std::string words;
    for (const std::string& value : values) {
        words += words.empty() ? "" : &value == &values.back() ? " or " : ", ";
        words += value.ends_with('*') ? value.substr(0, value.size() - 1) + "..." : value;
    }
    return name.empty() ? words : name + (negated ? " other than " : "=") + words;
}

std::string parameter::needed() const
{
    std::string words;
    for (const condition& need : needs)
        words += (words.empty() ? "" : " and ") + need.text();
    return words;
}

std::string parameter::accepted() const
{
    switch (type) {
    case kind::integer:
        return fmt::format("a whole number from {} to {}", lowest, highest);
    case kind::real:
        return fmt::format("a number from {} to {}", lowest, highest);
    case kind::boolean:
        return "true or false";
    case kind::choice:
    case kind::text:
        break;
    }
    return fmt::format("{}", fmt::join(choices, " or "));
}

settings::settings(const std::vector<parameter>& declared, const parameter_values& given)
{
    parameter_values values = given;
    for (const parameter& each : declared)
        values.emplace(each.name, each.default_value);
    for (const parameter& each : declared)
        for (const auto& [when, then] : each.implies)
            if (std::includes(values.begin(), values.end(), when.begin(), when.end()))
                for (const auto& [name, value] : then)
                    if (!given.contains(name))
                        values[name] = value;
    std::vector<std::string> names;
    for (const parameter& each : declared) {
        const bool is_number =
            each.type == parameter::kind::integer || each.type == parameter::kind::real;
        const std::string& typed = values.at(each.name);
        const std::string value = is_number ? without_suffix(typed) : typed;
        if (!accepts(each, value))
            refuse("{} must be {}, not '{}'", each.name, each.accepted(), typed);
        d_values[each.name] = value;
        names.push_back(each.name);
    }
    for (const auto& [name, value] : given)
        if (!d_values.contains(name))
            refuse("unknown parameter '{}'; the parameters are {}", name,
                   fmt::join(names, ", "));
}

settings settings::obeyed(const std::vector<parameter>& declared,
                          const parameter_values& given)
{
    settings chosen(declared, given);
    const parameter_values unused = chosen.unused(declared);
    parameter_values others = given;
    std::erase_if(others, [&](const auto& each) { return unused.contains(each.first); });
    const settings usual(declared, others);
    // Most of the parameters at once are a record, such as that of a saved result.
    const bool is_record = 2 * given.size() > declared.size();
    for (const parameter& each : declared) {
        if (!given.contains(each.name) || !unused.contains(each.name) ||
            (each.holds_anyway != nullptr && each.holds_anyway(chosen.values())))
            continue;
        const std::string& value = chosen.text(each.name);
        const bool suggests_channel =
            value != "0" && !is_record &&
            (each.role == parameter_role::channel || each.role == parameter_role::sweep);
        if (suggests_channel || !same_value(value, usual.text(each.name)))
            refuse("{} would be ignored, since it needs {}", each.name,
                   unused.at(each.name));
    }
    return chosen;
}

parameter_values settings::unused(const std::vector<parameter>& declared) const
{
    parameter_values found;
    for (const parameter& each : declared)
        if (!std::all_of(each.needs.begin(), each.needs.end(),
                         [&](const auto& need) { return need.holds(d_values); }))
            found[each.name] = each.needed();
    return found;
}

double settings::real(const std::string& name) const { return to_number(text(name)); }

} // namespace gr::iterlink
