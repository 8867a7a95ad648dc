// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/burst_transmitter.h>

#include "blocks/frame_block.h"
#include "blocks/radio_tags.h"
#include "util/checks.h"
#include "waveform/burst.h"

#include <chrono>

namespace gr::iterlink {
namespace {

class burst_transmitter_impl final
    : public frame_block<burst_transmitter, std::uint8_t, sample>
{
public:
    burst_transmitter_impl(const air_link& link, double sample_rate, double lead)
        : gr::block("burst_transmitter",
                    ports<std::uint8_t>(1),
                    ports<sample>(link.tx_antennas())),
          frame_block({ link.burst_packets() * link.transfer().packets.packet_bytes() },
                      link.burst_samples(),
                      short_frame::keep),
          d_link(link),
          d_rate(in_range("sample_rate", sample_rate, 0, 1e9)),
          d_lead(in_range("lead", lead, 0, 60))
    {
        message_port_register_out(stats_port());
        const pmt::pmt_t events = pmt::intern("async_msgs");
        message_port_register_in(events);
        set_msg_handler(events, [this](const pmt::pmt_t& message) { note(message); });
    }

private:
    void process(const frames<std::uint8_t>& in, frames<sample>& out) override
    {
        out = d_link.burst(in[0], static_cast<int>(d_sent % burst_label::burst_numbers));
        if (d_sent++ == 0 && d_rate > 0)
            d_due = std::chrono::duration<device_seconds>(
                        std::chrono::system_clock::now().time_since_epoch())
                        .count() +
                    d_lead;
        for (const tag_t& tag : transmit_tags(nitems_written(0), out[0].size(), d_due))
            add_item_tag(0, tag);
        // A device needs a moment between the end of one timed burst and the start of the
        // next.
        constexpr std::size_t gap_samples = 64;
        if (d_rate > 0)
            d_due += static_cast<device_seconds>(out[0].size() + gap_samples) / d_rate;
        report();
    }

    void note(const pmt::pmt_t& message)
    try {
        const auto field = [&](const char* name) {
            return pmt::dict_ref(pmt::cdr(message), pmt::intern(name), pmt::PMT_NIL);
        };
        const auto has = [&](const char* code) {
            return pmt::list_has(field("event_code"), pmt::intern(code));
        };
        const bool late = has("time_error");
        const bool underflow = has("underflow") || has("underflow_in_packet");
        if (!late && !underflow)
            return;
        d_late += late ? 1 : 0;
        d_underflows += underflow ? 1 : 0;
        if (d_rate > 0 && !pmt::is_null(field("time_spec")))
            d_due = std::max(d_due, seconds_of(field("time_spec")) + d_lead);
        report();
    } catch (const std::logic_error&) {
        d_logger->warn("dropped a message that is not a USRP's");
    }

    void report()
    {
        publish(*this, stats_port(),
                { { "bursts_sent", d_sent },
                  { "late_bursts", d_late },
                  { "underflows", d_underflows },
                  { "end_time", static_cast<double>(d_due) } });
    }

    air_link d_link;
    double d_rate;
    double d_lead;
    device_seconds d_due = -1;
    std::int64_t d_sent = 0;
    std::int64_t d_late = 0;
    std::int64_t d_underflows = 0;
};

} // namespace

burst_transmitter::sptr
burst_transmitter::make(const air_link& link, double sample_rate, double lead)
{
    return gnuradio::make_block_sptr<burst_transmitter_impl>(link, sample_rate, lead);
}

} // namespace gr::iterlink
