// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/test_transmitter.h>

#include "blocks/station/burst_sender.h"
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
          d_outlet(*this, sample_rate, lead, [this] {
              publish(*this, stats_port(), d_outlet.fields());
          })
    {
    }

    bool start() override
    {
        d_outlet.start();
        return true;
    }

    int general_work(int noutput_items,
                     gr_vector_int& /*available*/,
                     gr_vector_const_void_star& /*inputs*/,
                     gr_vector_void_star& outputs) override
    {
        if (d_outlet.empty()) {
            const std::int64_t sent = d_outlet.bursts_sent();
            if (d_total > 0 && sent == d_total)
                return WORK_DONE;
            d_outlet.send_back_to_back(
                d_modulator.burst(d_sender, static_cast<std::uint32_t>(sent), d_total));
        }
        return d_outlet.write(noutput_items, outputs);
    }

private:
    test_modulator d_modulator;
    std::uint32_t d_total;
    std::uint16_t d_sender;
    burst_sender d_outlet;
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
