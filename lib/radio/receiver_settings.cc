// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/receiver_settings.h"

#include "iteration/codes/code_registry.h"
#include "radio/taps/burst_demodulator.h"
#include "simd/demapping/demap.h"
#include "util/checks.h"
#include "util/declare.h"

#include <algorithm>
#include <set>

namespace gr::iterlink {
namespace {

using declare::role;

bool receiver_may_set(const parameter& declared)
{
    return declared.role == role::receiver || declared.role == role::iterations ||
           declared.role == role::preset || declared.role == role::relay;
}

//! A receiver hears links of every kind, and a setting of its own is for those it fits.
bool has_meaning(const parameter& declared, const parameter_values& values)
{
    if (declared.name == "passes" && gives_only_decisions(values))
        return false;
    return std::all_of(
        declared.needs.begin(), declared.needs.end(),
        [&](const auto& need) { return need.name.empty() || need.holds(values); });
}

//! Whether a pair of its points has more bits than the joint detector takes.
bool needs_matched_detector(const settings& chosen,
                            const std::vector<parameter>& declared)
{
    return chosen.has("detector") && !chosen.unused(declared).contains("detector") &&
           2 * constellation::named(chosen.text("modulation"), chosen.text("labelling"))
                       .bits_per_point() >
               int{ simd::max_group_bits };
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
            // These hold for one link only.
            each.implies.clear();
            each.needs.clear();
            if (receiver_may_set(each) && listed.insert(each.name).second)
                declared.push_back(each);
        }
    }
    return declared;
}

receiver_setup::receiver_setup(parameter_values overrides,
                               const std::vector<air_link>& links)
    : d_overrides(std::move(overrides))
{
    take_files_from_overrides();
    d_refinements = settings(receiver_parameters(), d_overrides).integer("refinements");
    for (const air_link& link : links) {
        if (link.declaration()->composed)
            d_own.composed.push_back(link.declaration());
        for (const parameter& each : link.declaration()->transfer_parameters) {
            const std::string& value = link.transfer().chosen.text(each.name);
            if (each.names_file != nullptr && each.names_file(value))
                d_own.files[alias_of_file(value)] = value;
        }
    }
}

void receiver_setup::take_files_from_overrides()
{
    for (const link_declaration& link : link_declarations()) {
        for (const parameter& each : link.transfer_parameters) {
            if (each.names_file == nullptr || !d_overrides.contains(each.name))
                continue;
            const std::string value = d_overrides.extract(each.name).mapped();
            if (!each.names_file(value))
                refuse("each burst says its {}, so a receiver is given only one that is "
                       "in a file, and not '{}'",
                       each.name, value);
            d_own.files[alias_of_file(value)] = value;
        }
    }
}

settings receiver_setup::settings_for(const described_link& described,
                                      int rx_antennas) const
{
    const std::vector<parameter>& declared = described.link.transfer_parameters;
    parameter_values values = described.values;
    bound_the_work(described.link, values);

    const bool has_preset =
        std::any_of(declared.begin(), declared.end(), [&](const parameter& each) {
            return each.role == role::preset && d_overrides.contains(each.name);
        });
    for (const parameter& each : declared) {
        if (has_preset && each.role == role::iterations)
            values.erase(each.name);
        if (d_overrides.contains(each.name) && has_meaning(each, described.values))
            values[each.name] = d_overrides.at(each.name);
        if (each.name == "rx_antennas")
            values[each.name] = std::to_string(rx_antennas);
    }
    if (settings chosen(declared, values); !needs_matched_detector(chosen, declared))
        return chosen;
    values["detector"] = "matched";
    return { declared, values };
}

} // namespace gr::iterlink
