// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/pdu_transmitter.h>

#include "blocks/pdu_messages.h"
#include "blocks/pdu_sender.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class pdu_transmitter_impl final : public pdu_transmitter
{
public:
    pdu_transmitter_impl(const air_link& link,
                         double sample_rate,
                         double lead,
                         bool continuous,
                         int queue_bytes)
        : gr::block(
              "pdu_transmitter", ports<sample>(0), ports<sample>(link.tx_antennas())),
          d_queue_bytes(in_range("queue_bytes", queue_bytes, 1, 1 << 30)),
          d_sender(*this, link, pdu_service::user, sample_rate, lead, continuous),
          d_inlet(
              *this,
              [this](byte_span pdu, auto time) { return take(pdu, time); },
              [this] { report(); })
    {
    }

    bool start() override
    {
        d_sender.start();
        return true;
    }

    int general_work(int noutput_items,
                     gr_vector_int& /*available*/,
                     gr_vector_const_void_star& /*inputs*/,
                     gr_vector_void_star& outputs) override
    {
        if (d_inlet.senders_have_ended() && d_sender.is_idle())
            return WORK_DONE;
        const int items = d_sender.write(noutput_items, outputs);
        if (d_sender.has_news())
            report();
        return items;
    }

private:
    bool take(byte_span pdu, std::optional<device_seconds> time)
    {
        if (time && d_sender.is_continuous())
            refuse("it has a tx_time, and a continuous stream has no times");
        if (d_sender.queue().bytes() >= d_queue_bytes)
            return false;
        d_sender.queue().push({ pdu.begin(), pdu.end() }, time);
        ++d_taken;
        return true;
    }

    void report()
    {
        d_sender.report({ { "pdus_taken", d_taken },
                          { "dropped_pdus", d_inlet.dropped() },
                          { "refused_messages", d_inlet.refused() } });
    }

    std::size_t d_queue_bytes;
    pdu_sender d_sender;
    pdu_inlet d_inlet;
    std::int64_t d_taken = 0;
};

} // namespace

pdu_transmitter::sptr pdu_transmitter::make(const air_link& link,
                                            double sample_rate,
                                            double lead,
                                            bool continuous,
                                            int queue_bytes)
{
    return gnuradio::make_block_sptr<pdu_transmitter_impl>(link, sample_rate, lead,
                                                           continuous, queue_bytes);
}

} // namespace gr::iterlink
