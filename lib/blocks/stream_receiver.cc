// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/stream_receiver.h>

#include "blocks/pdu_listener.h"
#include "blocks/pdu_messages.h"
#include "transport/stream/stream_decoder.h"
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
          d_ends_with_stream(ends_with_stream)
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
        return d_ends_with_stream && d_decoder.counts().ended;
    }
    bool has_ended() const { return d_listener.has_ended() || stream_has_ended(); }

    void listen(const gr_vector_int& available, const gr_vector_const_void_star& inputs)
    {
        for (const heard_burst& burst : d_listener.hear(available, inputs))
            for (const arrived_pdu& pdu : burst.pdus)
                if (const auto block =
                        stream_has_ended() ? std::nullopt : d_decoder.add(pdu))
                    deliver(*block, d_listener.metadata_of(burst.decoded));
        if (d_listener.has_ended())
            d_decoder.finish();
        if (d_listener.has_news() || d_listener.has_ended())
            report();
    }

    void deliver(const stream_chunk& block, const pmt::pmt_t& metadata)
    {
        for (const byte_span message : block.messages()) {
            message_port_pub(pdus_port(), pdu_message(metadata, message));
            d_output.insert(d_output.end(), message.begin(), message.end());
            d_bytes += std::ssize(message);
        }
    }

    void report()
    {
        const stream_counts& counts = d_decoder.counts();
        std::vector<message_field> fields = d_listener.fields();
        fields.insert(fields.end(), { { "bytes", d_bytes },
                                      { "blocks", counts.blocks },
                                      { "first_block", counts.first_block },
                                      { "lost_blocks", counts.lost_blocks },
                                      { "unusable_packets", counts.unusable_packets },
                                      { "ended", counts.ended } });
        publish(*this, stats_port(), fields);
    }

    pdu_listener d_listener;
    bool d_ends_with_stream;
    stream_decoder d_decoder;
    std::deque<std::uint8_t> d_output;
    std::int64_t d_bytes = 0;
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
