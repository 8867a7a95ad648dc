// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/station/burst_reader.h"

#include "radio/packets/fitted_mode.h"
#include "radio/waveforms.h"
#include "transport/sender_settings.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

frame_plan frames_of(const received_burst& burst, const fitted_mode& mode)
{
    const auto symbols = static_cast<int>(burst.payload[0].size());
    for (int slots = symbols - symbols % mode.slot_step; slots > 0;
         slots -= mode.slot_step) {
        if (waveform_of(burst).frames_in(burst, { slots, mode.tx_antennas() }) != 1)
            continue;
        if (const auto plan = mode.plan_of(slots))
            return *plan;
        break;
    }
    refuse("no frames of its code make a payload of {} symbols", symbols);
}

} // namespace

heard_link& burst_reader::link_of(const received_burst& burst,
                                  const burst_label& label,
                                  burst_content content)
{
    require_content(label, content);
    burst_label plain = label;
    parameter_values fitted;
    if (content == burst_content::pdus) {
        plain.link -= air_format::pdu_numbers;
        if (const auto mode = fitted_mode::read(label.description)) {
            fitted = frames_of(burst, *mode).values;
            plain.description.erase(0, fitted_mode::bytes);
        }
    }
    return d_links.get({ label.link, label.description,
                         fitted.empty() ? "" : fitted["code"], burst.payload.size() },
                       [&] { return prepare(burst, plain, content, fitted); });
}

heard_link burst_reader::prepare(const received_burst& burst,
                                 burst_label label,
                                 burst_content content,
                                 const parameter_values& fitted) const
{
    const auto antennas = static_cast<int>(burst.payload.size());
    const auto slots = static_cast<int>(burst.payload[0].size());
    if (content == burst_content::relay) {
        if (antennas != 1)
            refuse("a relay receives on one antenna, and not on {}", antennas);
        label.link = relay_link().air.number;
    }
    described_link described = d_setup.link_of(label);
    const link_declaration& link = described.link;
    const parameter_values carried = described.values;
    if (!fitted.empty() && !link.fits_frames)
        refuse("the link {} has no fitted frames", link.type.name);
    for (const auto& [name, value] : fitted)
        described.values[name] = value;
    if (content == burst_content::relay)
        described.values.insert(link.relay->radio_defaults.begin(),
                                link.relay->radio_defaults.end());
    const settings chosen = d_setup.settings_for(described, antennas);
    const int frame_bits = content == burst_content::file
                               ? file_packets_of(chosen).frame_bits()
                               : pdu_frame_bits(chosen);
    require_room(link, chosen, frame_bits, slots);

    const auto heard = [&](const modem& parts, int refinements) {
        return heard_link{ link.type.name,         carried, parts,
                           { parts, refinements }, nullptr, !fitted.empty() };
    };
    if (content == burst_content::relay)
        return heard(link.relay->make_modem(chosen).uplink(), 0);
    if (content == burst_content::pdus)
        return heard(link.modem_for(chosen, frame_bits), d_setup.refinements());
    const auto transfer = std::make_shared<transfer_link>(
        link_choice(transfer_link::use, link, chosen.values()));
    heard_link of_file = heard(transfer->inner, d_setup.refinements());
    of_file.transfer = transfer;
    return of_file;
}

simd::buffer<float>
burst_reader::decode(heard_link& link, const tap_choice& taps, burst_reading& reading)
{
    const auto symbols = link.demodulator.demodulate(reading.burst);
    decoded_frames decoded = link.demodulator.decode(*symbols, taps, reading);
    reading.link = link.name;
    return std::move(decoded.posteriors);
}

} // namespace gr::iterlink
