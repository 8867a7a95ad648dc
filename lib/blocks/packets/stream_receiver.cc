// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/stream_receiver.h>

#include "blocks/packets/pdu_listener.h"
#include "blocks/packets/pdu_messages.h"
#include "blocks/support/buffer_keeper.h"
#include "transport/stream/stream_follower.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class stream_receiver_impl final : public stream_receiver
{
public:
    stream_receiver_impl(int rx_antennas,
                         bool live,
                         const receiver_setup& setup,
                         bool ends_with_stream)
        : gr::block(
              "stream_receiver",
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
              io_signature::make(0, 1, 1)),
          d_listener(*this, pdu_service::stream, 0, live, setup),
          d_ends_with_stream(ends_with_stream),
          d_follower(ends_with_stream)
    {
    }

    bool check_topology(int /*ninputs*/, int /*noutputs*/) override
    {
        d_keeper.save();
        return true;
    }

    bool start() override
    {
        d_listener.start();
        d_cut_by_rewiring += d_keeper.restore() ? 0 : 1;
        return true;
    }

    bool stop() override
    {
        d_listener.stop();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        d_listener.forecast(required, !d_output.empty() || has_ended());
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (d_output.empty() && has_ended())
            return WORK_DONE;
        if (d_output.empty())
            listen(available, inputs);
        if (outputs.empty())
            d_output.clear();
        const int count = std::min(noutput_items, static_cast<int>(d_output.size()));
        if (count > 0)
            std::copy_n(d_output.begin(), count, static_cast<std::uint8_t*>(outputs[0]));
        d_output.erase(d_output.begin(), d_output.begin() + count);
        return count;
    }

private:
    bool stream_has_ended() const
    {
        return d_ends_with_stream && d_follower.counts().ended;
    }
    bool has_ended() const { return d_listener.has_ended() || stream_has_ended(); }

    void listen(const gr_vector_int& available, const gr_vector_const_void_star& inputs)
    {
        for (const heard_burst& burst : d_listener.hear(available, inputs)) {
            d_metadata = d_listener.metadata_of(burst.decoded);
            for (const arrived_pdu& pdu : burst.pdus)
                if (!stream_has_ended())
                    deliver(d_follower.add(pdu, seconds(burst.decoded.burst.start)));
        }
        // A burst is found only when all of it has come, and the longest has this length.
        constexpr double longest_burst = 1 << 20;
        const std::int64_t bytes = d_bytes;
        if (d_listener.has_ended())
            deliver(d_follower.finish());
        else if (d_listener.is_idle())
            deliver(d_follower.wait_until(seconds(
                static_cast<double>(d_listener.radio().samples()) - longest_burst)));
        if (d_listener.has_news() || d_listener.has_ended() || d_bytes != bytes)
            report();
    }

    //! Below 1 MS/s, and without a known rate, the times grow with the bursts.
    double seconds(double samples) const
    {
        return samples / std::max(d_listener.radio().clock().rate(), 1e6);
    }

    void deliver(const std::vector<stream_chunk>& blocks)
    {
        for (const stream_chunk& block : blocks) {
            for (const byte_span message : block.messages()) {
                message_port_pub(pdus_port(), pdu_message(d_metadata, message));
                d_output.insert(d_output.end(), message.begin(), message.end());
                d_bytes += std::ssize(message);
            }
        }
    }

    void report()
    {
        const follower_counts counts = d_follower.counts();
        std::vector<message_field> fields = d_listener.fields();
        fields.insert(
            fields.end(),
            { { "bytes", d_bytes },
              { "blocks", counts.blocks },
              { "first_block", counts.first_block },
              { "lost_blocks", counts.lost_blocks },
              { "cut_streams", counts.cut_streams + d_cut_by_rewiring },
              { "unusable_packets", counts.unusable_packets },
              { "sender", counts.sender ? *counts.sender : -1 },
              { "other_sender", counts.other_sender ? *counts.other_sender : -1 },
              { "other_packets", counts.other_packets },
              { "ended", counts.ended } });
        publish(*this, stats_port(), fields);
    }

    pdu_listener d_listener;
    bool d_ends_with_stream;
    stream_follower d_follower;
    buffer_keeper d_keeper{ *this, buffer_keeper::side::downstream };
    pmt::pmt_t d_metadata; //!< of the latest burst
    std::deque<std::uint8_t> d_output;
    std::int64_t d_bytes = 0;
    std::int64_t d_cut_by_rewiring = 0;
};

} // namespace

stream_receiver::sptr stream_receiver::make(int rx_antennas,
                                            bool live,
                                            const parameter_values& parameters,
                                            bool ends_with_stream,
                                            const std::vector<air_link>& links)
{
    return gnuradio::make_block_sptr<stream_receiver_impl>(
        rx_antennas, live, receiver_setup(parameters, links), ends_with_stream);
}

} // namespace gr::iterlink
