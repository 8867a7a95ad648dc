// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/link_description.h"

#include "util/checks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

//! A parameter's key is this plus its index in the link's air_format. Values are ASCII.
constexpr int first_key = 0x80;

//! Nothing received may choose a path.
void require_fit_for_the_air(const link_declaration& link,
                             const std::string& name,
                             const std::string& value)
{
    for (const parameter& each : link.transfer_parameters) {
        if (each.name != name || each.names_file == nullptr || !each.names_file(value))
            continue;
        std::vector<std::string> forms = each.choices;
        std::erase_if(forms, each.names_file);
        refuse("a burst cannot describe a {} from a file; use {}", name,
               fmt::join(forms, " or "));
    }
    if (std::any_of(value.begin(), value.end(),
                    [](char letter) { return letter < ' ' || letter > '~'; }))
        refuse("{} must be plain ASCII in a burst", name);
}

const link_declaration& link_numbered(int number)
{
    for (const link_declaration& link : link_declarations()) {
        if (link.air.number == number)
            return link;
        if (link.air.number + air_format::pdu_numbers == number)
            refuse("it carries packets or a stream, and no file; a stream needs rx "
                   "--stream");
        if (link.relay && (number == link.relay->uplink_number ||
                           number == link.relay->broadcast_number))
            refuse("it belongs to a two-way relay");
    }
    refuse("this version has no link with the number {}", number);
}

} // namespace

burst_label describe_link(const link_declaration& link,
                          const settings& chosen,
                          const std::vector<std::string>& left_out)
{
    burst_label label{ link.air.number };
    int key = first_key;
    for (const auto& [name, usual] : link.air.entries()) {
        const std::string& value = chosen.text(name);
        require_fit_for_the_air(link, name, value);
        if (value != usual && std::count(left_out.begin(), left_out.end(), name) == 0)
            label.description += static_cast<char>(key) + value;
        ++key;
    }
    in_range("the bytes that describe the link's parameters in a burst",
             label.description.size(), 0, burst_label::most_description_bytes);
    return label;
}

described_link read_description(const burst_label& label)
{
    const link_declaration& link = link_numbered(label.link);
    auto entries = link.air.entries();
    std::string* value = nullptr;
    for (const unsigned char byte : label.description) {
        if (byte < first_key && value != nullptr) {
            *value += static_cast<char>(byte);
            continue;
        }
        const int index = in_range("a parameter's key", byte - first_key, 0,
                                   static_cast<int>(entries.size()) - 1);
        value = &entries[index].second;
        value->clear();
    }
    for (const auto& [name, text] : entries)
        require_fit_for_the_air(link, name, text);
    return { link, { entries.begin(), entries.end() } };
}

void require_room(const link_declaration& link,
                  const settings& chosen,
                  int frame_bits,
                  int slots)
{
    const std::int64_t needed = link.frame_slots(chosen, frame_bits);
    if (needed > slots)
        refuse("the frames have {} symbols, and the burst has room for {}", needed,
               slots);
}

} // namespace gr::iterlink
