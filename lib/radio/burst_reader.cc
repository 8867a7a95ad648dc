// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/burst_reader.h"

#include "util/checks.h"
#include "util/declare.h"

#include <gnuradio/iterlink/simulation/link.h>

#include <algorithm>
#include <set>

namespace gr::iterlink {
namespace {

//! Anyone can send a burst, and none may hold a thread for hours.
void bound_the_work(parameter_values& described)
{
    constexpr double most_iterations = 1000;
    double inner = 1;
    for (const char* name : { "code_iterations", "inner_passes" })
        if (described.contains(name))
            inner = std::max(inner, std::strtod(described.at(name).c_str(), nullptr));
    if (std::strtod(described.at("passes").c_str(), nullptr) * inner > most_iterations)
        described.at("passes") =
            std::to_string(std::max(1, static_cast<int>(most_iterations / inner)));
}

} // namespace

std::vector<parameter> burst_reader::parameters()
{
    std::set<std::string> wanted{ "passes",     "inner_passes",  "code_iterations",
                                  "stop_early", "bcjr",          "ldpc",
                                  "detector",   "keep_messages", "receiver",
                                  "min_llr",    "lt_decoder" };
    std::vector<parameter> declared{ declare::integer(
        "refinements", default_refinements, 0, 100,
        "most updates of a burst's channel estimate from soft output") };
    for (const link_type& type : link_types())
        for (const parameter& each : transfer_link::parameters(type.name))
            if (wanted.erase(each.name) > 0)
                declared.push_back(each);
    return declared;
}

burst_reader::burst_reader(parameter_values chosen)
    : d_chosen(std::move(chosen)),
      d_refinements(settings(parameters(), d_chosen).integer("refinements"))
{
}

void burst_reader::build(const link_description& described, std::size_t antennas)
{
    d_antennas = antennas;
    d_described = described;
    d_refusal.clear();
    try {
        auto [name, values] = read_description(described);
        bound_the_work(values);
        parameter_values chosen = d_chosen;
        chosen["rx_antennas"] = std::to_string(antennas);
        if (name != "lt-dstbc" &&
            (!values.contains("space_time") || values.at("space_time") != "differential"))
            chosen.erase("receiver");
        for (const parameter& each : transfer_link::parameters(name))
            if (chosen.contains(each.name))
                values[each.name] = chosen.at(each.name);
        d_link = std::make_unique<transfer_link>(name, values);
        in_range("the symbols in a frame", d_link->inner.slots(), 1,
                 burst_header::most_symbols);
        d_decoder = std::make_unique<payload_decoder>(d_link->inner, d_refinements);
    } catch (const std::invalid_argument& error) {
        d_refusal = error.what();
    }
}

burst_contents burst_reader::read(const found_burst& burst)
try {
    const link_description described{ burst.header.link, burst.description };
    if (described.link == uplink_hop || described.link == broadcast_hop)
        return { "it belongs to a two-way relay" };
    if (described != d_described || !d_decoder || burst.payload.size() != d_antennas) {
        const auto [name, values] = read_description(described);
        require_room(name, values, static_cast<int>(burst.payload[0].size()));
        build(described, burst.payload.size());
    }
    if (!d_refusal.empty())
        return { d_refusal };
    decoded_payload decoded = d_decoder->decode(burst.payload);
    scramble(decoded.llrs);

    burst_contents contents{ .link = d_link->name,
                             .payload_bytes = d_link->sender.payload_bytes,
                             .lt_method = d_link->lt_method,
                             .frames = decoded.frames,
                             .passes = decoded.passes };
    const packet_format& format = d_link->packets;
    for (std::span<const float> llrs = decoded.llrs;
         std::ssize(llrs) >= format.frame_bits();
         llrs = llrs.subspan(format.frame_bits())) {
        const selected_packets selected = format.select(llrs.first(format.frame_bits()));
        for (const std::size_t place : selected.kept)
            std::copy_n(&selected.bytes[place * format.packet_bytes()],
                        format.packet_bytes(), std::back_inserter(contents.packets));
        contents.packets_seen += format.packets();
    }
    return contents;
} catch (const std::invalid_argument& error) {
    return { error.what() };
}

} // namespace gr::iterlink
