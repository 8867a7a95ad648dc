// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/pdu_receiver.h>

#include "blocks/packets/pdu_listener.h"
#include "blocks/packets/pdu_messages.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class pdu_receiver_impl final : public pdu_receiver
{
public:
    pdu_receiver_impl(int rx_antennas,
                      double sample_rate,
                      bool live,
                      const receiver_setup& setup)
        : gr::block(
              "pdu_receiver",
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
              ports<sample>(0)),
          d_listener(*this, pdu_service::user, sample_rate, live, setup)
    {
    }

    bool start() override
    {
        d_listener.start();
        return true;
    }

    bool stop() override
    {
        d_listener.stop();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        d_listener.forecast(required, false);
    }

    int general_work(int /*noutput_items*/,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& /*outputs*/) override
    {
        for (const heard_burst& burst : d_listener.hear(available, inputs)) {
            const pmt::pmt_t metadata = d_listener.metadata_of(burst.decoded);
            for (const arrived_pdu& pdu : burst.pdus)
                message_port_pub(pdus_port(), numbered_pdu_message(metadata, pdu));
        }
        if (d_listener.has_news())
            publish(*this, stats_port(), d_listener.fields());
        return d_listener.has_ended() ? WORK_DONE : 0;
    }

private:
    pdu_listener d_listener;
};

} // namespace

pdu_receiver::sptr pdu_receiver::make(int rx_antennas,
                                      double sample_rate,
                                      bool live,
                                      const parameter_values& parameters,
                                      const std::vector<air_link>& links)
{
    return gnuradio::make_block_sptr<pdu_receiver_impl>(
        rx_antennas, sample_rate, live, receiver_setup(parameters, links));
}

} // namespace gr::iterlink
