// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/test_transmitter.h>

#include "blocks/burst_outlet.h"
#include "blocks/burst_schedule.h"
#include "blocks/sink_listeners.h"
#include "radio/measurement/test_modulator.h"
#include "transport/pdus/pdu_queue.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class test_transmitter_impl final : public test_transmitter
{
public:
    test_transmitter_impl(const test_modulator& modulator,
                          std::int64_t bursts,
                          double sample_rate,
                          double lead,
                          int sender)
        : gr::block("test_transmitter",
                    ports<sample>(0),
                    ports<sample>(modulator.tx_antennas())),
          d_modulator(modulator),
          d_total(static_cast<std::uint32_t>(in_range("bursts", bursts, 0, UINT32_MAX))),
          d_sender(in_range("sender", sender, -1, UINT16_MAX) < 0
                       ? random_sender()
                       : static_cast<std::uint16_t>(sender)),
          d_outlet(*this),
          d_schedule(sample_rate, lead)
    {
        message_port_register_out(stats_port());
        on_sink_events(*this, [this](const sink_event& event) {
            if (d_schedule.note(event))
                report();
        });
    }

    bool start() override
    {
        let_listeners_outlive_sinks(*this);
        d_outlet.restart();
        return true;
    }

    int general_work(int noutput_items,
                     gr_vector_int& /*available*/,
                     gr_vector_const_void_star& /*inputs*/,
                     gr_vector_void_star& outputs) override
    {
        if (d_outlet.empty()) {
            if (d_total > 0 && d_sent == d_total)
                return WORK_DONE;
            antenna_symbols samples = d_modulator.burst(
                d_sender, static_cast<std::uint32_t>(d_sent++), d_total);
            const device_seconds time = d_schedule.add_back_to_back(samples[0].size());
            d_outlet.put_tagged(std::move(samples), time);
            report();
        }
        return d_outlet.write(noutput_items, outputs);
    }

private:
    void report() { publish(*this, stats_port(), d_schedule.fields(d_sent)); }

    test_modulator d_modulator;
    std::uint32_t d_total;
    std::uint16_t d_sender;
    burst_outlet d_outlet;
    burst_schedule d_schedule;
    std::int64_t d_sent = 0;
};

} // namespace

test_transmitter::sptr test_transmitter::make(const air_link& link,
                                              std::int64_t bursts,
                                              double sample_rate,
                                              double lead,
                                              int sender)
{
    return gnuradio::make_block_sptr<test_transmitter_impl>(test_modulator(link), bursts,
                                                            sample_rate, lead, sender);
}

test_transmitter::sptr test_transmitter::make(const two_way_link& link,
                                              std::int64_t bursts,
                                              double sample_rate,
                                              double lead,
                                              int sender)
{
    return gnuradio::make_block_sptr<test_transmitter_impl>(test_modulator(link), bursts,
                                                            sample_rate, lead, sender);
}

} // namespace gr::iterlink
