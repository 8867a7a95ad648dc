// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/pdu_reader.h"

#include "radio/packets/fitted_mode.h"
#include "radio/receiver_settings.h"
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

} // namespace

pdu_reader::pdu_reader(parameter_values overrides, bool keeps_soft_values)
    : d_overrides(std::move(overrides)),
      d_refinements(settings(receiver_parameters(), d_overrides).integer("refinements")),
      d_keeps_soft_values(keeps_soft_values)
{
}

pdu_reader::prepared_modem& pdu_reader::prepare_for(const received_burst& burst)
{
    burst_label label = burst.label;
    if (label.link < air_format::pdu_numbers) {
        read_description(label);
        refuse("it carries a file, and no packets or stream");
    }
    label.link -= air_format::pdu_numbers;
    parameter_values fitted;
    if (const auto mode = fitted_mode::read(label.description)) {
        fitted = frames_of(burst, *mode).values;
        label.description.erase(0, fitted_mode::bytes);
    }

    const auto build = [&] {
        described_link described = read_description(label);
        if (!fitted.empty() && !described.link.fits_frames)
            refuse("the link {} has no fitted frames", described.link.type.name);
        for (const auto& [name, value] : fitted)
            described.values[name] = value;
        const settings chosen = receiver_settings(described, d_overrides,
                                                  static_cast<int>(burst.payload.size()));
        require_room(described.link, chosen, pdu_frame_bits(chosen),
                     static_cast<int>(burst.payload[0].size()));
        const modem parts =
            described.link.type.make_modem(chosen, pdu_frame_bits(chosen));
        return prepared_modem{ described.link.type.name,
                               parts,
                               { parts, d_refinements } };
    };
    return d_modems.get({ label.link, burst.label.description,
                          fitted.empty() ? "" : fitted["code"], burst.payload.size() },
                        build);
}

void pdu_reader::decode(const received_burst& burst, pdu_burst_data& result)
{
    auto& [link, parts, demodulator] = prepare_for(burst);
    const waveform& carrier = waveform_of(burst);
    const decoded_frames decoded = demodulator.decode(carrier, burst);
    result.link = link;
    result.rx_antennas = static_cast<int>(burst.payload.size());
    result.frames = decoded.frames();
    result.total_passes = decoded.total_passes();
    result.bits_per_slot = 1.0 * parts.code->data_bits() / parts.slots();
    result.data.resize(decoded.posteriors.size() / 8);
    simd::decide(std::span(decoded.posteriors).first(8 * result.data.size()),
                 result.data);
    if (d_keeps_soft_values) {
        result.llrs.assign(decoded.posteriors.begin(), decoded.posteriors.end());
        result.equalised =
            equalise(parts, *carrier.demodulate(burst, demodulator.layout()));
    }
}

pdu_burst_data pdu_reader::read(received_burst burst)
{
    pdu_burst_data result;
    try {
        const auto fewer = without_deaf_antennas(burst);
        decode(fewer ? *fewer : burst, result);
    } catch (const std::invalid_argument& error) {
        result.refusal = error.what();
    }
    burst.payload.clear();
    result.burst = std::move(burst);
    return result;
}

} // namespace gr::iterlink
