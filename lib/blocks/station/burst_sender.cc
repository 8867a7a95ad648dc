// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/station/burst_sender.h"

#include "blocks/devices/sink_events.h"
#include "blocks/devices/sink_listeners.h"
#include "util/checks.h"

namespace gr::iterlink {

burst_sender::burst_sender(gr::block& owner,
                           double sample_rate,
                           double lead,
                           std::function<void()> on_change)
    : burst_outlet(owner),
      d_block(owner),
      d_schedule(sample_rate, in_range("lead", lead, 0, 60)),
      d_is_timed(sample_rate > 0),
      d_ledger(d_is_timed),
      d_on_change(std::move(on_change))
{
    owner.message_port_register_out(stats_port());
    on_sink_events(owner, [this](const sink_event& event) { note(event); });
}

void burst_sender::start()
{
    let_listeners_outlive_sinks(d_block);
    restart();
}

// After one time, gr-uhd's sink takes every burst for timed. So all later ones need one.
void burst_sender::send(antenna_symbols samples, std::optional<device_seconds> wanted)
{
    // A tx_time that is a day from the computer's time shows that the device's clock was
    // set otherwise, for instance to 0. That tx_time is then taken as the device's now.
    constexpr device_seconds other_clock = 24 * 3600;
    if (wanted && std::abs(*wanted - device_now()) > other_clock)
        d_offset.assume(*wanted - computer_time());
    d_is_timed = d_is_timed || wanted;
    const std::size_t length = samples[0].size();
    send_at(std::move(samples),
            d_is_timed ? d_schedule.add(length, device_now(), wanted) : -1);
}

void burst_sender::send_back_to_back(antenna_symbols samples)
{
    const std::size_t length = samples[0].size();
    send_at(std::move(samples),
            d_is_timed ? d_schedule.add_back_to_back(length, device_now()) : -1);
}

void burst_sender::send_without_tags(antenna_symbols samples)
{
    put(std::move(samples));
    ++d_sent;
    d_on_change();
}

void burst_sender::send_at(antenna_symbols samples, device_seconds time)
{
    if (d_is_timed)
        d_ledger.schedule(time, d_schedule.end());
    put_tagged(std::move(samples), time);
    ++d_sent;
    d_on_change();
}

void burst_sender::note(const sink_event& event)
{
    const std::int64_t troubles = d_ledger.late_bursts() + d_ledger.underflows();
    d_ledger.note(event);
    if (event.time)
        d_offset.note_at_least(*event.time - computer_time());
    if (d_ledger.late_bursts() + d_ledger.underflows() != troubles)
        d_on_change();
}

std::vector<message_field> burst_sender::fields() const
{
    return { { "bursts_sent", d_sent },
             { "late_bursts", d_ledger.late_bursts() },
             { "underflows", d_ledger.underflows() },
             { "end_time", static_cast<double>(d_schedule.end()) } };
}

} // namespace gr::iterlink
