// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/util/parameters.h>

#include <fmt/core.h>

//! Short ways to declare a parameter.
namespace gr::iterlink::declare {

inline parameter
integer(const char* name, int value, int lowest, int highest, const char* help)
{
    return {
        name,         parameter::kind::integer, std::to_string(value), help, 1.0 * lowest,
        1.0 * highest
    };
}

inline parameter
real(const char* name, double value, double lowest, double highest, const char* help)
{
    return {
        name, parameter::kind::real, fmt::format("{}", value), help, lowest, highest
    };
}

inline parameter boolean(const char* name, bool value, const char* help)
{
    return { name, parameter::kind::boolean, value ? "true" : "false", help };
}

//! The first choice is the default.
inline parameter
choice(const char* name, const std::vector<std::string>& choices, const char* help)
{
    return { name, parameter::kind::choice, choices.front(), help, 0, 0, choices };
}

//! Text that its reader checks. `forms` describes it, and the first is the default.
inline parameter
text(const char* name, const std::vector<std::string>& forms, const char* help)
{
    return { name, parameter::kind::text, forms.front(), help, 0, 0, forms };
}

//! A link's published settings are its defaults, and `best` lists what we would change.
inline parameter preset(const parameter_values& best)
{
    parameter declared =
        choice("preset", { "paper", "best" },
               "the published settings, or the best that we know at the same rate");
    declared.implies.push_back({ { { "preset", "best" } }, best });
    return declared;
}

} // namespace gr::iterlink::declare
