// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/pdu_modulator.h"

#include "radio/burst_modem.h"
#include "radio/link_description.h"
#include "radio/waveforms.h"
#include "transport/pdus/pdu_queue.h"
#include "util/bit_order.h"

namespace gr::iterlink {
namespace {

burst_label pdu_label(const air_link& link, const std::optional<fitted_mode>& mode)
{
    const link_declaration& declared = *link.declaration();
    burst_label label =
        describe_link(declared, link.chosen(),
                      mode ? fitted_mode::parameters() : std::vector<std::string>());
    label.link += air_format::pdu_numbers;
    if (mode)
        label.description.insert(0, mode->write());
    return label;
}

} // namespace

pdu_modulator::pdu_modulator(const air_link& link, const pdu_modulator* sibling)
    : d_link(link.declaration()),
      d_chosen(link.transfer().chosen),
      d_waveform(waveform_of(link.chosen())),
      d_tx_antennas(link.tx_antennas()),
      d_mode(d_link->fits_frames ? fitted_mode::of(d_chosen) : std::nullopt),
      d_label(pdu_label(link, d_mode)),
      d_modems(sibling != nullptr ? sibling->d_modems
                                  : std::make_shared<modem_cache>(1 << 17))
{
    if (!d_mode) {
        const modem& parts = modem_for({});
        d_fixed_frame = { 1, parts.slots(), parts.code->data_bits() };
    }
    d_room = room_within(link.chosen().integer("burst_symbols"));
    // This throws now if the longest burst is past the waveform's limit.
    const frame_plan longest = plan_for(d_room);
    d_waveform->size(d_label, frame_layout::of(modem_for(longest)), longest.frames);
}

double pdu_modulator::bits_per_slot() const
{
    return d_mode ? d_mode->bits_per_slot()
                  : 1.0 * d_fixed_frame.frame_bits / d_fixed_frame.frame_slots;
}

std::size_t pdu_modulator::room_within(int slots) const
{
    frame_plan plan = d_fixed_frame;
    if (d_mode)
        plan = d_mode->plan_within(slots).value_or(frame_plan());
    else
        plan.frames = slots / plan.frame_slots;
    return std::max(plan.bytes(), filled(pdu_queue::least_room));
}

frame_plan pdu_modulator::plan_for(std::size_t bytes) const
{
    if (d_mode)
        return d_mode->plan_for(bytes);
    frame_plan plan = d_fixed_frame;
    plan.frames = static_cast<int>((8 * bytes + plan.frame_bits - 1) / plan.frame_bits);
    return plan;
}

const modem& pdu_modulator::modem_for(const frame_plan& plan)
{
    const auto build = [&] {
        parameter_values values = plan.values;
        values.insert(d_chosen.values().begin(), d_chosen.values().end());
        const settings chosen(d_link->transfer_parameters, values);
        return sized_modem{ d_link->modem_for(chosen, pdu_frame_bits(chosen)) };
    };
    const int slots = d_mode ? plan.frame_slots : 0;
    return d_modems->get({ d_label.link, d_label.description, slots }, build).parts;
}

antenna_symbols pdu_modulator::burst(byte_span data, std::int64_t number)
{
    const frame_plan plan = plan_for(data.size());
    std::vector<std::uint8_t> bits(std::size_t{ 1 } * plan.frames * plan.frame_bits);
    unpack_bytes(data, std::span(bits).first(8 * data.size()));
    d_label.number = static_cast<int>(number % burst_label::burst_numbers);
    return modulate_burst(*d_waveform, d_label, modem_for(plan), std::move(bits));
}

} // namespace gr::iterlink
