// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/pdu_transmitter.h>

#include "blocks/packets/pdu_messages.h"
#include "blocks/packets/pdu_sender.h"
#include "blocks/packets/tagged_packets.h"
#include "blocks/support/buffer_keeper.h"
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
                         int queue_bytes,
                         const std::string& length_tag)
        : gr::block("pdu_transmitter",
                    ports<std::uint8_t>(length_tag.empty() ? 0 : 1),
                    ports<sample>(link.tx_antennas())),
          d_queue_bytes(in_range("queue_bytes", queue_bytes, 1, 1 << 30)),
          d_sender(*this, link, pdu_service::user, sample_rate, lead, continuous),
          d_inlet(
              *this,
              [this](byte_span pdu, auto time) { return take(pdu, time); },
              [this] { report(); }),
          d_tagged(*this, length_tag, [this](const std::string& cause) {
              d_inlet.count_refusal(cause);
          })
    {
    }

    bool check_topology(int /*ninputs*/, int /*noutputs*/) override
    {
        d_keeper.save();
        return true;
    }

    bool start() override
    {
        d_sender.start();
        if (!d_keeper.restore())
            d_tagged.finish();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] =
            !d_sender.is_idle() || d_sender.wants_silence() || input_drained(*this, 0)
                ? 0
                : 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (!inputs.empty())
            take_stream({ static_cast<const std::uint8_t*>(inputs[0]),
                          static_cast<std::size_t>(available[0]) });
        const bool ended =
            inputs.empty() ? d_inlet.senders_have_ended() : input_drained(*this, 0);
        if (ended && d_sender.is_idle()) {
            d_tagged.finish();
            report();
            return WORK_DONE;
        }
        const int items = d_sender.write(noutput_items, outputs);
        if (d_sender.has_news())
            report();
        return items;
    }

private:
    //! No more than fills the next burst, so that the source waits and not the queue.
    void take_stream(byte_span input)
    {
        const std::size_t enough = std::min(d_queue_bytes, d_sender.modulator().room());
        while (!input.empty() && d_sender.queue().bytes() < enough)
            if (const pmt::pmt_t packet = d_tagged.take(input))
                d_inlet.handle(packet);
    }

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
    tagged_packets d_tagged;
    buffer_keeper d_keeper{ *this, buffer_keeper::side::upstream };
    std::int64_t d_taken = 0;
};

} // namespace

pdu_transmitter::sptr pdu_transmitter::make(const air_link& link,
                                            double sample_rate,
                                            double lead,
                                            bool continuous,
                                            int queue_bytes,
                                            const std::string& length_tag)
{
    return gnuradio::make_block_sptr<pdu_transmitter_impl>(
        link, sample_rate, lead, continuous, queue_bytes, length_tag);
}

} // namespace gr::iterlink
