// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/link_declaration.h"

#include "links/composed_link.h"
#include "util/lists.h"
#include <gnuradio/iterlink/simulation/bit_link.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace gr::iterlink {
namespace {

template <class... Args>
[[noreturn]] void reject(fmt::format_string<Args...> message, Args&&... args)
{
    throw std::logic_error(fmt::format(message, std::forward<Args>(args)...));
}

void check_numbers(const std::vector<link_declaration>& links)
{
    std::map<int, std::string> owners;
    const auto claim = [&](int number, const std::string& claimant) {
        if (number < 1 || number >= air_format::composed_number)
            reject("the number on the air of {} must be from 1 to {}, not {}", claimant,
                   air_format::composed_number - 1, number);
        if (const auto [owner, added] = owners.emplace(number, claimant); !added)
            reject("{} and {} both have the number {} on the air", owner->second,
                   claimant, number);
    };
    for (const link_declaration& link : links) {
        claim(link.air.number, "the link " + link.type.name);
        if (link.relay) {
            claim(link.relay->uplink_number, "the uplink of " + link.type.name);
            claim(link.relay->broadcast_number, "the broadcast of " + link.type.name);
        }
    }
}

void check_header(const link_declaration& link)
{
    std::set<std::string> carried;
    for (const auto& [name, value] : link.air.entries())
        carried.insert(name);
    std::set<std::string> needed;
    for (const parameter& each : link.transfer_parameters)
        if (each.role == parameter_role::header ||
            each.role == parameter_role::iterations)
            needed.insert(each.name);
    if (carried != needed)
        reject("the header of the link {} must carry {}, but carries {}", link.type.name,
               fmt::join(needed, ", "), fmt::join(carried, ", "));
}

} // namespace

std::vector<std::pair<std::string, std::string>> air_format::entries() const
{
    std::vector<std::pair<std::string, std::string>> all;
    for (const std::string& item : split_list(parameters, ' ')) {
        const std::size_t equals = item.find('=');
        all.emplace_back(item.substr(0, equals), item.substr(equals + 1));
    }
    return all;
}

modem link_declaration::modem_for(const settings& chosen, int frame_bits) const
{
    return composed ? composed_modem(*composed, chosen)
                    : type.make_modem(chosen, frame_bits);
}

link::sptr link_declaration::sweep_for(const settings& chosen) const
{
    return composed ? make_bit_link(modem_for(chosen, 0)) : type.make(chosen);
}

void check_declarations(const std::vector<link_declaration>& links)
{
    std::set<std::string> names;
    for (const link_declaration& link : links) {
        if (!names.insert(link.type.name).second)
            reject("two links have the name {}", link.type.name);
        check_header(link);
    }
    check_numbers(links);
}

} // namespace gr::iterlink
