// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/link_description.h"

#include "links/composed_link.h"
#include "util/checks.h"
#include "util/text_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <sstream>

namespace gr::iterlink {
namespace {

//! A parameter's key is this plus its index in the link's air_format. Values are ASCII.
constexpr int first_key = 0x80;

constexpr std::string_view alias_prefix = "own:";

bool names_file(const link_declaration& link,
                const std::string& name,
                const std::string& value)
{
    return std::any_of(link.transfer_parameters.begin(), link.transfer_parameters.end(),
                       [&](const parameter& each) {
                           return each.name == name && each.names_file != nullptr &&
                                  each.names_file(value);
                       });
}

void require_plain_text(const std::string& name, const std::string& value)
{
    if (std::any_of(value.begin(), value.end(),
                    [](char letter) { return letter < ' ' || letter > '~'; }))
        refuse("{} must be plain ASCII in a burst", name);
}

const link_declaration& link_of(const burst_label& label, const own_links& own)
{
    require_content(label, burst_content::file);
    for (const link_declaration& link : link_declarations())
        if (link.air.number == label.link)
            return link;
    if (label.link != air_format::composed_number)
        refuse("this version has no link with the number {}", label.link);
    for (const auto& link : own.composed)
        if (label.description.starts_with(static_cast<char>(first_key) +
                                          link->transfer_parameters[0].default_value))
            return *link;
    refuse("its link was composed in Python, and the receiver has not been given that "
           "link");
}

//! Nothing received may choose a path: a file is used only if the user has named it.
std::string trusted_value(const link_declaration& link,
                          const std::string& name,
                          const std::string& value,
                          const own_links& own)
{
    require_plain_text(name, value);
    if (names_file(link, name, value))
        refuse("a burst cannot name a file for its {}", name);
    if (!value.starts_with(alias_prefix))
        return value;
    const auto given = own.files.find(value);
    if (given == own.files.end() || !names_file(link, name, given->second))
        refuse("its {0} is from a file that the receiver has not been given; set {0} as "
               "the sender did",
               name);
    return given->second;
}

} // namespace

std::string alias_of_file(const std::string& value)
{
    const std::size_t path = value.find(':') + 1;
    std::istringstream file(read_text(value.substr(path)));
    std::string words = value.substr(0, path);
    for (std::string word; file >> word;)
        words += ' ' + word;
    return std::string(alias_prefix) + fingerprint_of(words);
}

burst_label describe_link(const link_declaration& link,
                          const settings& chosen,
                          const std::vector<std::string>& left_out)
{
    burst_label label{ link.air.number };
    int key = first_key;
    for (const auto& [name, usual] : link.air.entries()) {
        std::string value = chosen.has(name) ? chosen.text(name) : usual;
        if (names_file(link, name, value))
            value = alias_of_file(value);
        require_plain_text(name, value);
        if (value != usual && std::count(left_out.begin(), left_out.end(), name) == 0)
            label.description += static_cast<char>(key) + value;
        ++key;
    }
    in_range("the bytes that describe the link's parameters in a burst",
             label.description.size(), 0, burst_label::most_description_bytes);
    return label;
}

described_link read_description(const burst_label& label, const own_links& own)
{
    const link_declaration& link = link_of(label, own);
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
    for (auto& [name, text] : entries)
        text = trusted_value(link, name, text, own);
    return { link, { entries.begin(), entries.end() } };
}

burst_content content_of(const burst_label& label)
{
    const relay_declaration& relay = *relay_link().relay;
    if (label.link == relay.uplink_number || label.link == relay.broadcast_number)
        return burst_content::relay;
    if (label.link == air_format::test_number)
        return burst_content::test;
    return label.link > air_format::pdu_numbers ? burst_content::pdus
                                                : burst_content::file;
}

const char* name_of(burst_content content)
{
    return std::array{ "file", "pdus", "test", "relay" }[static_cast<int>(content)];
}

void require_content(const burst_label& label, burst_content wanted)
{
    constexpr std::array things{ "file", "packets or stream", "test data",
                                 "relay's data" };
    const char* missing = things[static_cast<int>(wanted)];
    const burst_content content = content_of(label);
    if (content == wanted)
        return;
    if (content == burst_content::relay)
        refuse("it belongs to a two-way relay");
    if (content == burst_content::test)
        refuse("it carries test data, and no {}; that needs rx --test", missing);
    if (content == burst_content::pdus)
        refuse("it carries packets or a stream, and no {}; a stream needs rx --stream",
               missing);
    refuse("it carries a file, and no {}", missing);
}

std::string link_name_of(int number)
{
    for (const link_declaration& link : link_declarations())
        if (number == link.air.number ||
            (link.relay && (number == link.relay->uplink_number ||
                            number == link.relay->broadcast_number)))
            return link.type.name;
    return "";
}

void require_room(const link_declaration& link,
                  const settings& chosen,
                  int frame_bits,
                  int slots)
{
    const std::int64_t needed = link.slots_for(chosen, frame_bits);
    if (needed > slots)
        refuse("the frames have {} symbols, and the burst has room for {}", needed,
               slots);
}

} // namespace gr::iterlink
