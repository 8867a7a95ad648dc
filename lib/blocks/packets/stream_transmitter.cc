// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/stream_transmitter.h>

#include "blocks/packets/pdu_messages.h"
#include "blocks/packets/pdu_sender.h"
#include "blocks/support/buffer_keeper.h"
#include "transport/stream/stream_cutter.h"
#include "transport/stream/stream_encoder.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class stream_transmitter_impl final : public stream_transmitter
{
public:
    stream_transmitter_impl(const air_link& link,
                            double latency,
                            double sample_rate,
                            double lead,
                            bool continuous,
                            int queue_bytes)
        : gr::block("stream_transmitter",
                    io_signature::make(0, 1, 1),
                    ports<sample>(link.tx_antennas())),
          d_cutter(in_range("latency", latency, 0, 60),
                   in_range("queue_bytes", queue_bytes, 1, 1 << 30)),
          d_sender(*this, link, pdu_service::stream, sample_rate, lead, continuous),
          d_encoder(
              link.chosen().real("redundancy"),
              [this](std::size_t bytes) { return d_sender.modulator().filled(bytes); }),
          d_inlet(
              *this,
              [this](byte_span datagram, auto /*time*/) {
                  const bool has_room = d_cutter.add_datagram(datagram, steady_seconds());
                  d_input_has_gap = d_input_has_gap || !has_room;
                  return has_room;
              },
              [this] { report(); })
    {
    }

    bool check_topology(int /*ninputs*/, int /*noutputs*/) override
    {
        d_keeper.save();
        return true;
    }

    bool start() override
    {
        d_input_has_gap = !d_keeper.restore() || d_input_has_gap;
        d_sender.start();
        d_has_cut_last = false;
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        const bool has_work = !d_sender.is_idle() || !d_packets.empty() || is_due() ||
                              d_sender.wants_silence() || input_drained(*this, 0);
        required[0] = has_work ? 0 : 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (!inputs.empty()) {
            const std::size_t count =
                std::min<std::size_t>(available[0], d_cutter.room());
            d_cutter.add_bytes({ static_cast<const std::uint8_t*>(inputs[0]), count },
                               steady_seconds());
            consume(0, static_cast<int>(count));
        }
        if (d_sender.is_idle() && d_packets.empty()) {
            if (d_has_cut_last)
                return WORK_DONE;
            const bool ended =
                inputs.empty() ? d_inlet.senders_have_ended() : input_drained(*this, 0);
            if (ended || is_due())
                cut_block(ended);
        }
        // Each packet has a burst of its own, so that a lost burst costs only one.
        if (d_sender.is_idle() && !d_packets.empty()) {
            d_sender.queue().push(std::move(d_packets.front()));
            d_packets.pop_front();
        }
        const int items = d_sender.write(noutput_items, outputs);
        if (d_sender.has_news())
            report();
        return items;
    }

private:
    bool is_due() const
    {
        return d_cutter.next_due().value_or(INFINITY) <= steady_seconds();
    }

    void cut_block(bool ended)
    {
        // A receiver would take a number left out at the start for its own late start.
        if (d_blocks > 0 && std::exchange(d_input_has_gap, false))
            d_encoder.skip_block();
        const stream_chunk block = d_cutter.cut(steady_seconds(), ended);
        for (byte_string& packet : d_encoder.packets_of(block))
            d_packets.push_back(std::move(packet));
        for (const byte_span message : block.messages())
            d_bytes += std::ssize(message);
        ++d_blocks;
        d_has_cut_last = block.is_last;
    }

    void report()
    {
        d_sender.report({ { "bytes", d_bytes },
                          { "blocks", d_blocks },
                          { "queued_bytes", d_cutter.queued_bytes() },
                          { "dropped_datagrams", d_inlet.dropped() } });
    }

    stream_cutter d_cutter;
    pdu_sender d_sender;
    stream_encoder d_encoder;
    pdu_inlet d_inlet;
    buffer_keeper d_keeper{ *this, buffer_keeper::side::upstream };
    std::deque<byte_string> d_packets; //!< of the block that is leaving
    bool d_has_cut_last = false;
    bool d_input_has_gap = false; //!< which no receiver has been told of
    std::int64_t d_bytes = 0;
    std::int64_t d_blocks = 0;
};

} // namespace

stream_transmitter::sptr stream_transmitter::make(const air_link& link,
                                                  double latency,
                                                  double sample_rate,
                                                  double lead,
                                                  bool continuous,
                                                  int queue_bytes)
{
    return gnuradio::make_block_sptr<stream_transmitter_impl>(
        link, latency, sample_rate, lead, continuous, queue_bytes);
}

} // namespace gr::iterlink
