// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/pdu_sender.h"

#include "blocks/pdu_messages.h"
#include "blocks/sink_listeners.h"

namespace gr::iterlink {

pdu_sender::pdu_sender(gr::block& owner,
                       const air_link& link,
                       pdu_service service,
                       double sample_rate,
                       double lead,
                       bool continuous)
    : d_owner(owner),
      d_modulator(link),
      d_queue({ service, random_sender() }),
      d_outlet(owner),
      d_schedule(sample_rate, lead),
      d_rate(sample_rate),
      d_lead(lead),
      d_continuous(continuous)
{
    owner.message_port_register_out(stats_port());
    on_sink_events(owner, [this](const sink_event& event) {
        d_has_news = d_schedule.note(event) || d_has_news;
    });
    // The scheduler calls an idle source again after so many milliseconds.
    owner.set_blkd_input_timer_value(5);
}

void pdu_sender::start()
{
    let_listeners_outlive_sinks(d_owner);
    d_outlet.restart();
}

int pdu_sender::write(int most_items, const gr_vector_void_star& outputs)
{
    constexpr std::size_t silence_samples = 1024;
    if (d_outlet.empty() && !d_queue.empty())
        put_burst();
    else if (d_outlet.empty() && wants_silence())
        d_outlet.put_silence(silence_samples);
    const int items = d_outlet.write(most_items, outputs);
    if (d_continuous && d_rate > 0)
        d_filled_until = std::max(d_filled_until, steady_seconds()) + items / d_rate;
    return items;
}

void pdu_sender::put_burst()
{
    const std::optional<device_seconds> wanted = d_queue.next_time();
    const byte_string data = d_queue.take(d_modulator.room());
    antenna_symbols samples = d_modulator.burst(data, d_bursts++);
    d_data_bytes += static_cast<std::int64_t>(d_modulator.filled(data.size()));
    d_has_news = true;
    if (d_continuous)
        return d_outlet.put(std::move(samples));
    const device_seconds time = d_schedule.add(samples[0].size(), wanted);
    d_outlet.put_tagged(std::move(samples), time);
}

// A driver may buffer seconds of samples, and the next burst would wait behind them. So
// silence is given only as the clock asks for it.
bool pdu_sender::wants_silence() const
{
    return d_continuous && (d_rate == 0 || d_filled_until <= steady_seconds() + d_lead);
}

void pdu_sender::report(std::vector<message_field> fields)
{
    const std::vector<message_field> sent = d_schedule.fields(d_bursts);
    fields.emplace_back("frame_bytes_sent", d_data_bytes);
    fields.insert(fields.end(), sent.begin(), sent.end());
    publish(d_owner, stats_port(), fields);
}

} // namespace gr::iterlink
