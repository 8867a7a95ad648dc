// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/pdu_reader.h"

#include "radio/packets/fitted_mode.h"
#include "radio/waveforms.h"
#include "simd/decisions.h"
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

std::vector<checked_packet> checked_packets(byte_span data)
{
    const found_records found = find_records(data);
    std::map<const std::uint8_t*, checked_packet> by_position;
    const auto add = [&](byte_span bytes, bool is_valid) {
        by_position[bytes.data()] = { { bytes.begin(), bytes.end() }, is_valid };
    };
    for (const pdu_record& record : found.records)
        add(record.data, true);
    for (const byte_span invalid : found.invalid)
        add(invalid, false);
    std::vector<checked_packet> packets;
    packets.reserve(by_position.size());
    for (auto& [position, packet] : by_position)
        packets.push_back(std::move(packet));
    return packets;
}

} // namespace

pdu_reader::prepared_modem& pdu_reader::prepare_for(const received_burst& burst)
{
    burst_label label = burst.label;
    require_content(label, burst_content::pdus);
    label.link -= air_format::pdu_numbers;
    parameter_values fitted;
    if (const auto mode = fitted_mode::read(label.description)) {
        fitted = frames_of(burst, *mode).values;
        label.description.erase(0, fitted_mode::bytes);
    }

    const auto build = [&] {
        described_link described = d_setup.link_of(label);
        if (!fitted.empty() && !described.link.fits_frames)
            refuse("the link {} has no fitted frames", described.link.type.name);
        for (const auto& [name, value] : fitted)
            described.values[name] = value;
        const settings chosen =
            d_setup.settings_for(described, static_cast<int>(burst.payload.size()));
        require_room(described.link, chosen, pdu_frame_bits(chosen),
                     static_cast<int>(burst.payload[0].size()));
        const modem parts = described.link.modem_for(chosen, pdu_frame_bits(chosen));
        return prepared_modem{ described.link.type.name,
                               parts,
                               { parts, d_setup.refinements() },
                               !fitted.empty() };
    };
    return d_modems.get({ label.link, burst.label.description,
                          fitted.empty() ? "" : fitted["code"], burst.payload.size() },
                        build);
}

pdu_burst_data pdu_reader::read(received_burst burst, const tap_choice& taps)
{
    const auto decode = [&](const received_burst& heard, pdu_burst_data& result) {
        prepared_modem& prepared = prepare_for(heard);
        burst_demodulator& demodulator = prepared.demodulator;
        const decoded_frames decoded =
            demodulator.decode(*demodulator.demodulate(heard), taps, result);
        result.link = prepared.link;
        result.data.resize(decoded.posteriors.size() / 8);
        simd::decide(std::span(decoded.posteriors).first(8 * result.data.size()),
                     result.data);
        if (taps.packets)
            result.taps.packets = checked_packets(result.data);
    };
    return read_burst<pdu_burst_data>(std::move(burst), decode);
}

} // namespace gr::iterlink
