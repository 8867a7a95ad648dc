// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/burst_reader.h"

#include "radio/receiver_settings.h"
#include "radio/waveforms.h"
#include "transport/sender_settings.h"

#include <utility>

namespace gr::iterlink {

burst_reader::burst_reader(parameter_values overrides)
    : d_overrides(std::move(overrides)),
      d_refinements(settings(receiver_parameters(), d_overrides).integer("refinements"))
{
}

burst_reader::prepared_link& burst_reader::prepare_for(const received_burst& burst)
{
    const std::size_t antennas = burst.payload.size();
    if (burst.label.same_link(d_label) && d_prepared.contains(antennas))
        return d_prepared.at(antennas);
    const described_link described = read_description(burst.label);
    const settings chosen =
        receiver_settings(described, d_overrides, static_cast<int>(antennas));
    require_room(described.link, chosen, file_packets_of(chosen).frame_bits(),
                 static_cast<int>(burst.payload[0].size()));

    auto link =
        std::make_shared<transfer_link>(described.link.type.name, chosen.values());
    prepared_link prepared{ link, { link->inner, d_refinements } };
    if (!std::exchange(d_label, burst.label).same_link(burst.label))
        d_prepared.clear();
    return d_prepared.emplace(antennas, std::move(prepared)).first->second;
}

decoded_burst burst_reader::read(const received_burst& burst)
try {
    if (const auto fewer = without_deaf_antennas(burst))
        return read(*fewer);
    auto& [link, demodulator] = prepare_for(burst);
    return { .link = link, .frames = demodulator.decode(waveform_of(burst), burst) };
} catch (const std::invalid_argument& error) {
    return { error.what() };
}

} // namespace gr::iterlink
