// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/link_description.h"

#include "util/checks.h"
#include "util/lists.h"
#include "waveform/single_carrier/burst_format.h"

#include <algorithm>
#include <cmath>

namespace gr::iterlink {
namespace {

constexpr int first_key = 0x80;

/*
 * Part of the format: a link's number is its place here from 1, and a parameter's key is
 * its place in its line from 0x80. These values stay when a link's defaults change. Add
 * only at the ends.
 */
const std::vector<std::pair<std::string, std::string>> version_1{
    { "lt-dstbc",
      "packet_bits=4096 selector=crc passes=20 labelling=gray frame_bits=65536 "
      "code=ldpc:8448,4224,2,4223 code_iterations=5" },
    { "bicm", "packet_bits=2048 selector=crc passes=1 labelling=gray modulation=qpsk "
              "code=conv:133,171 bits=1024 codewords=1 puncture=none space_time=none "
              "rotation=0 code_iterations=20" },
    { "qostbc", "packet_bits=2048 selector=crc passes=3 labelling=gray modulation=16qam "
                "code=conv:133,171 puncture=none rotation=0 code_iterations=20" },
    { "sp-mlc", "packet_bits=2048 selector=crc passes=9 labelling=scheme scheme=equal "
                "rates=scheme code_iterations=5 light_columns=0" },
    { "vlc-cm",
      "packet_bits=2048 selector=crc passes=4 labelling=scheme modulation=qpsk "
      "scheme=ttcm polynomials=scheme points=2048 iq=false codebook=00,11,010,101,0110 "
      "probabilities=0.33,0.30,0.18,0.10,0.09 inner_passes=0" },
    { "pnc", "packet_bits=2048 selector=crc passes=20 labelling=anti-gray "
             "modulation=qpsk bits=4096" },
};

//! Names and values.
std::vector<std::vector<std::string>> parameters_of(int link)
{
    std::vector<std::vector<std::string>> parameters;
    for (const std::string& item : split_list(version_1[link - 1].second, ' '))
        parameters.push_back(split_list(item, '='));
    return parameters;
}

//! Nothing received may choose a path.
void require_fit_for_the_air(const std::string& name, const std::string& value)
{
    const bool names_file =
        value.starts_with("fsm:") ||
        (value.starts_with("ldpc:") &&
         value.find_first_not_of("0123456789, ", 5) != std::string::npos);
    if (name == "code" && names_file)
        refuse("a burst cannot describe a code from a file; use conv:, rsc:, ra: or "
               "ldpc:N,K");
    if (name == "codebook" && value.starts_with("file:"))
        refuse("a burst cannot describe a codebook from a file; list its codewords");
    if (std::any_of(value.begin(), value.end(),
                    [](char letter) { return letter < ' ' || letter > '~'; }))
        refuse("{} must be plain ASCII in a burst", name);
}

} // namespace

link_description describe_link(const std::string& name, const settings& chosen)
{
    const auto found = std::find_if(version_1.begin(), version_1.end(),
                                    [&](const auto& link) { return link.first == name; });
    if (found == version_1.end())
        refuse("the link {} has no number in the burst format", name);
    link_description described{ static_cast<int>(found - version_1.begin()) + 1 };
    int key = first_key;
    for (const auto& usual : parameters_of(described.link)) {
        const std::string& value = chosen.text(usual[0]);
        require_fit_for_the_air(usual[0], value);
        if (value != usual[1])
            described.text += static_cast<char>(key) + value;
        ++key;
    }
    in_range("the bytes that describe the link's parameters in a burst",
             described.text.size(), 0, burst_header::most_description_bytes);
    return described;
}

std::pair<std::string, parameter_values>
read_description(const link_description& described)
{
    auto parameters = parameters_of(in_range("the link's number", described.link, 1,
                                             static_cast<int>(version_1.size())));
    std::string* value = nullptr;
    for (const unsigned char byte : described.text) {
        if (byte >= first_key || value == nullptr)
            (value = &parameters[in_range("a parameter's key", byte - first_key, 0,
                                          static_cast<int>(parameters.size()) - 1)][1])
                ->clear();
        else
            *value += static_cast<char>(byte);
    }
    parameter_values values;
    for (const auto& each : parameters)
        require_fit_for_the_air(each[0], values[each[0]] = each[1]);
    return { version_1[described.link - 1].first, values };
}

// A point has at most 8 bits, and at a relay 3.
void require_room(const std::string& name, const parameter_values& values, int symbols)
{
    const auto number = [&](const char* parameter) {
        return values.contains(parameter)
                   ? std::strtod(values.at(parameter).c_str(), nullptr)
                   : 0.0;
    };
    const std::string code = values.contains("code") ? values.at("code") : "";
    const std::vector<std::string> items = split_list(code.substr(code.find(':') + 1));
    const double first = std::strtod(items[0].c_str(), nullptr);
    const double data_bits = std::max(number("bits"), number("frame_bits"));
    double coded_bits =
        data_bits * (code.starts_with("ra:") ? first : static_cast<double>(items.size()));
    if (code.starts_with("ldpc:"))
        coded_bits =
            first *
            std::max(
                number("codewords"),
                std::ceil(number("frame_bits") /
                          std::strtod(items[items.size() > 1 ? 1 : 0].c_str(), nullptr)));
    const double least =
        name == "pnc" ? data_bits : std::max(coded_bits / 8, number("points"));
    if (least > symbols)
        refuse("the frames have {:.0f} symbols or more, and the burst has room for {}",
               least, symbols);
}

} // namespace gr::iterlink
