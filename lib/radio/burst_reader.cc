// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/burst_reader.h"

#include "radio/receiver_settings.h"
#include "radio/waveforms.h"

namespace gr::iterlink {

burst_reader::burst_reader(parameter_values overrides)
    : d_overrides(std::move(overrides)),
      d_refinements(settings(receiver_parameters(), d_overrides).integer("refinements"))
{
}

void burst_reader::prepare_for(const received_burst& burst)
{
    const std::size_t antennas = burst.payload.size();
    if (d_demodulator && burst.label.same_link(d_label) && antennas == d_antennas)
        return;
    const described_link described = read_description(burst.label);
    const settings chosen =
        receiver_settings(described, d_overrides, static_cast<int>(antennas));
    require_room(described.link, chosen, static_cast<int>(burst.payload[0].size()));

    auto link =
        std::make_shared<transfer_link>(described.link.type.name, chosen.values());
    d_demodulator = std::make_unique<burst_demodulator>(link->inner, d_refinements);
    d_link = std::move(link);
    d_label = burst.label;
    d_antennas = antennas;
}

decoded_burst burst_reader::read(const received_burst& burst)
try {
    prepare_for(burst);
    return { .link = d_link, .frames = d_demodulator->decode(default_waveform(), burst) };
} catch (const std::invalid_argument& error) {
    return { error.what() };
}

} // namespace gr::iterlink
