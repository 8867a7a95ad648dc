// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/packets/pdu_sender.h"

#include "blocks/packets/pdu_messages.h"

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
      d_outlet(owner, sample_rate, lead, [this] { d_has_news = true; }),
      d_continuous(continuous)
{
    if (continuous && sample_rate > 0)
        d_stream.emplace(sample_rate, lead);
    // The scheduler calls an idle source again after so many milliseconds.
    owner.set_blkd_input_timer_value(5);
}

int pdu_sender::write(int most_items, const gr_vector_void_star& outputs)
{
    constexpr std::size_t silence_samples = 1024;
    if (d_outlet.empty() && !d_queue.empty())
        put_burst();
    else if (d_outlet.empty() && wants_silence())
        d_outlet.put_silence(silence_samples);
    const int items = d_outlet.write(most_items, outputs);
    if (d_stream)
        d_stream->add_to_stream(items, steady_seconds());
    return items;
}

void pdu_sender::put_burst()
{
    const std::optional<device_seconds> wanted = d_queue.next_time();
    const byte_string data = d_queue.take(d_modulator.room());
    antenna_symbols samples = d_modulator.burst(data, d_outlet.bursts_sent());
    d_data_bytes += static_cast<std::int64_t>(d_modulator.filled(data.size()));
    if (d_continuous)
        d_outlet.send_without_tags(std::move(samples));
    else
        d_outlet.send(std::move(samples), wanted);
}

// A driver may buffer seconds of samples, and the next burst would wait behind them. So
// silence is given only as the clock asks for it.
bool pdu_sender::wants_silence() const
{
    return d_continuous && (!d_stream || d_stream->is_due(steady_seconds()));
}

void pdu_sender::report(std::vector<message_field> fields)
{
    const std::vector<message_field> sent = d_outlet.fields();
    fields.emplace_back("frame_bytes_sent", d_data_bytes);
    fields.insert(fields.end(), sent.begin(), sent.end());
    publish(d_owner, stats_port(), fields);
}

} // namespace gr::iterlink
