// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/burst_reader.h"

#include "transport/sender_settings.h"

#include <utility>

namespace gr::iterlink {
namespace {

std::vector<checked_packet> checked_packets(const packet_format& format,
                                            std::span<const float> llrs)
{
    std::vector<checked_packet> packets;
    for (; std::ssize(llrs) >= format.frame_bits();
         llrs = llrs.subspan(format.frame_bits())) {
        const selected_packets selected = format.select(llrs.first(format.frame_bits()));
        const std::size_t first = packets.size();
        for (auto next = selected.bytes.begin(); next != selected.bytes.end();
             next += format.packet_bytes())
            packets.push_back({ { next, next + format.packet_bytes() }, false });
        for (const int index : selected.kept)
            packets[first + index].is_valid = true;
    }
    return packets;
}

} // namespace

burst_reader::prepared_link& burst_reader::prepare_for(const burst_label& label,
                                                       const antenna_symbols& payload)
{
    const std::size_t antennas = payload.size();
    if (label.same_link(d_label) && d_prepared.contains(antennas))
        return d_prepared.at(antennas);
    const described_link described = d_setup.link_of(label);
    const settings chosen = d_setup.settings_for(described, static_cast<int>(antennas));
    require_room(described.link, chosen, file_packets_of(chosen).frame_bits(),
                 static_cast<int>(payload[0].size()));

    auto link = std::make_shared<transfer_link>(described.link, chosen.values());
    prepared_link prepared{ link, { link->inner, d_setup.refinements() } };
    if (!std::exchange(d_label, label).same_link(label))
        d_prepared.clear();
    return d_prepared.emplace(antennas, std::move(prepared)).first->second;
}

decoded_burst burst_reader::read(received_burst burst, const tap_choice& taps)
{
    const auto decode = [&](const received_burst& heard, decoded_burst& result) {
        auto& [link, demodulator] = prepare_for(heard.label, heard.payload);
        result.posteriors =
            demodulator.decode(*demodulator.demodulate(heard), taps, result).posteriors;
        result.transfer = link;
        result.link = link->name;
        if (taps.packets)
            result.taps.packets = checked_packets(link->packets, result.posteriors);
    };
    return read_burst<decoded_burst>(std::move(burst), decode);
}

} // namespace gr::iterlink
