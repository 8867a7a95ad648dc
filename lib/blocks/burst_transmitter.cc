// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/burst_transmitter.h>

#include "blocks/frame_block.h"
#include "blocks/sink_listeners.h"
#include "blocks/transmit_ledger.h"
#include "util/checks.h"
#include "waveform/burst.h"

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
          d_lead(in_range("lead", lead, 0, 60)),
          d_ledger(sample_rate > 0)
    {
        message_port_register_out(stats_port());
        on_sink_events(*this, [this](const sink_event& event) { note(event); });
    }

    bool start() override
    {
        let_listeners_outlive_sinks(*this);
        return frame_block::start();
    }

private:
    void process(const frames<std::uint8_t>& in, frames<sample>& out) override
    {
        out = d_link.burst(in[0], static_cast<int>(d_sent % burst_label::burst_numbers));
        if (d_rate > 0)
            keep_ahead();
        for (const tag_t& tag : transmit_tags(nitems_written(0), out[0].size(), d_due))
            add_item_tag(0, tag);
        if (d_rate > 0) {
            const device_seconds end =
                d_due + static_cast<device_seconds>(out[0].size()) / d_rate;
            d_ledger.schedule(d_due, end);
            d_due = end + timed_burst_gap / d_rate;
        }
        ++d_sent;
        report();
    }

    //! After a short hiccup the device drops the late packets and so catches up by
    //! itself. The schedule moves only if this burst is late already.
    void keep_ahead()
    {
        constexpr double lead_after_a_stall = 0.05;
        const device_seconds now = computer_time() + d_device_ahead;
        if (d_sent == 0)
            d_due = now + d_lead;
        else if (d_due < now)
            d_due = now + std::min(d_lead, lead_after_a_stall);
    }

    void note(const sink_event& event)
    {
        if (event.time)
            d_device_ahead = std::max(d_device_ahead, *event.time - computer_time());
        const std::int64_t troubles = d_ledger.late_bursts() + d_ledger.underflows();
        d_ledger.note(event);
        if (d_ledger.late_bursts() + d_ledger.underflows() != troubles)
            report();
    }

    void report()
    {
        publish(*this, stats_port(),
                { { "bursts_sent", d_sent },
                  { "late_bursts", d_ledger.late_bursts() },
                  { "underflows", d_ledger.underflows() },
                  { "end_time", static_cast<double>(d_due) } });
    }

    air_link d_link;
    double d_rate;
    double d_lead;
    transmit_ledger d_ledger;
    device_seconds d_due = -1;
    std::int64_t d_sent = 0;
    device_seconds d_device_ahead = 0; //!< of the computer's time, as its events show
};

} // namespace

burst_transmitter::sptr
burst_transmitter::make(const air_link& link, double sample_rate, double lead)
{
    return gnuradio::make_block_sptr<burst_transmitter_impl>(link, sample_rate, lead);
}

} // namespace gr::iterlink
