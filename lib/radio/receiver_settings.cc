// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/receiver_settings.h"

#include "radio/burst_modem.h"
#include "util/declare.h"

#include <algorithm>
#include <set>

namespace gr::iterlink {
namespace {

using declare::role;

bool receiver_may_set(const parameter& declared)
{
    return declared.role == role::receiver || declared.role == role::iterations ||
           declared.role == role::preset;
}

bool has_meaning(const parameter& declared, const parameter_values& values)
{
    return std::all_of(
        declared.needs.begin(), declared.needs.end(), [&](const auto& need) {
            return !values.contains(need.first) || values.at(need.first) == need.second;
        });
}

//! Anyone can send a burst, and none may hold a thread for hours.
void bound_the_work(const link_declaration& link, parameter_values& values)
{
    constexpr int most_iterations = 1000;
    const settings described(link.transfer_parameters, values);
    int inner = 1;
    for (const parameter& each : link.transfer_parameters)
        if (each.role == role::iterations && each.name != "passes")
            inner = std::max(inner, described.integer(each.name));
    if (described.has("passes") && described.integer("passes") * inner > most_iterations)
        values["passes"] = std::to_string(std::max(1, most_iterations / inner));
}

} // namespace

std::vector<parameter> receiver_parameters()
{
    std::vector<parameter> declared{ declare::as(
        role::receiver,
        declare::integer(
            "refinements", default_refinements, 0, 100,
            "most updates of a burst's channel estimate from soft output")) };
    std::set<std::string> listed;
    for (const link_declaration& link : link_declarations()) {
        for (parameter each : link.transfer_parameters) {
            each.implies.clear(); // they hold for one link only
            if (receiver_may_set(each) && listed.insert(each.name).second)
                declared.push_back(each);
        }
    }
    return declared;
}

settings receiver_settings(const described_link& described,
                           const parameter_values& overrides,
                           int rx_antennas)
{
    const std::vector<parameter>& declared = described.link.transfer_parameters;
    parameter_values values = described.values;
    bound_the_work(described.link, values);

    const bool has_preset =
        std::any_of(declared.begin(), declared.end(), [&](const parameter& each) {
            return each.role == role::preset && overrides.contains(each.name);
        });
    for (const parameter& each : declared) {
        if (has_preset && each.role == role::iterations)
            values.erase(each.name);
        if (overrides.contains(each.name) && has_meaning(each, described.values))
            values[each.name] = overrides.at(each.name);
        if (each.name == "rx_antennas")
            values[each.name] = std::to_string(rx_antennas);
    }
    return { declared, values };
}

} // namespace gr::iterlink
