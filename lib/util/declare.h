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
    declared.role = parameter_role::preset;
    return declared;
}

using role = parameter_role;

//! For a parameter whose role is not the default one, which is `header`.
inline parameter as(role its_role, parameter declared)
{
    declared.role = its_role;
    return declared;
}

//! For a parameter that applies only where another has one of some values.
inline parameter
only_with(const char* name, std::vector<std::string> values, parameter declared)
{
    declared.needs.insert(declared.needs.begin(), { name, std::move(values) });
    return declared;
}

//! For a parameter that applies only where another has none of some values.
inline parameter
not_with(const char* name, std::vector<std::string> values, parameter declared)
{
    declared.needs.insert(declared.needs.begin(), { name, std::move(values), true });
    return declared;
}

//! For a parameter that this use of a link has only so that a preset can set it.
inline parameter only_for(const char* other_use, parameter declared)
{
    return only_with("", { other_use }, std::move(declared));
}

//! For a text of which some values name a file.
inline parameter or_file(bool (*names_file)(const std::string&), parameter declared)
{
    declared.names_file = names_file;
    return declared;
}

inline std::vector<parameter> joined(std::initializer_list<std::vector<parameter>> lists)
{
    std::vector<parameter> all;
    for (const auto& list : lists)
        all.insert(all.end(), list.begin(), list.end());
    return all;
}

//! The same parameters, with other defaults for those that `defaults` names.
inline std::vector<parameter> with_defaults(std::vector<parameter> declared,
                                            const parameter_values& defaults)
{
    for (parameter& each : declared)
        if (defaults.contains(each.name))
            each.default_value = defaults.at(each.name);
    return declared;
}

} // namespace gr::iterlink::declare
