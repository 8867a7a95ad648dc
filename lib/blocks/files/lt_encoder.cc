// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/lt_encoder.h>

#include "blocks/support/buffer_keeper.h"
#include "blocks/support/ports.h"
#include "blocks/support/stats_merger.h"
#include "transport/files/sending/file_sender.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

class lt_encoder_impl final : public lt_encoder
{
public:
    lt_encoder_impl(const sender_config& sender, bool two_way)
        : gr::block("lt_encoder", ports<std::uint8_t>(1), ports<std::uint8_t>(1)),
          d_sender(file_sender::make(sender)),
          d_packet_bytes(packet_header::bytes + sender.payload_bytes),
          d_awaits_reply(two_way)
    {
        set_tag_propagation_policy(TPP_DONT);
        set_output_multiple(d_packet_bytes);
        message_port_register_out(stats_port());
        message_port_register_in(ack_port());
        set_msg_handler(ack_port(),
                        [this](const pmt::pmt_t& message) { acknowledge(message); });
        const pmt::pmt_t reply = pmt::intern("reply");
        message_port_register_in(reply);
        set_msg_handler(reply, [this](const pmt::pmt_t& message) {
            if (pmt::is_dict(message) &&
                pmt::eq(pmt::dict_ref(message, pmt::intern("whole"), pmt::PMT_F),
                        pmt::PMT_T))
                d_awaits_reply = false;
        });
    }

    bool check_topology(int /*ninputs*/, int /*noutputs*/) override
    {
        d_keeper.save();
        return true;
    }

    bool start() override
    {
        if (!d_keeper.restore() && !has_ended())
            d_failure = "rewiring the flowgraph has lost a part of the file";
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] =
            d_sender->has_packet() || has_ended() || input_drained(*this, 0) ? 0 : 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        const auto out = port_spans<std::uint8_t>(outputs, noutput_items)[0];
        if (has_ended() && d_awaits_reply && d_failure.empty()) {
            std::fill(out.begin(), out.end(), 0);
            return noutput_items;
        }
        if (has_ended())
            return finish();
        int count = 0;
        try {
            consume_each(static_cast<int>(
                d_sender->take(port_spans<const std::uint8_t>(inputs, available[0])[0],
                               steady_seconds())));
            if (input_drained(*this, 0))
                d_sender->end_file();
            for (; count < noutput_items && d_sender->has_packet();
                 count += d_packet_bytes)
                d_sender->write_packet(out.subspan(count, d_packet_bytes));
        } catch (const std::exception& error) {
            d_failure = error.what();
        }
        d_packets_sent += count / d_packet_bytes;
        return count;
    }

private:
    bool has_ended() const { return !d_failure.empty() || d_sender->finished(); }

    void acknowledge(const pmt::pmt_t& message)
    {
        const auto field = [&](const char* name) {
            return pmt::dict_ref(message, pmt::intern(name), pmt::PMT_NIL);
        };
        try {
            d_sender->acknowledge(
                { static_cast<std::uint32_t>(pmt::to_long(field("transfer"))),
                  static_cast<std::uint32_t>(pmt::to_long(field("block"))),
                  pmt::to_bool(field("whole")) });
        } catch (const std::logic_error&) {
            d_logger->warn("dropped a message that is not an acknowledgement");
        }
    }

    int finish()
    {
        if (!d_failure.empty() && !stats_are_heard(*this))
            d_logger->error("gave up: {}", d_failure);
        publish(*this, stats_port(),
                { { "packets_sent", d_packets_sent }, { "failure", d_failure } });
        return WORK_DONE;
    }

    std::unique_ptr<file_sender> d_sender;
    int d_packet_bytes;
    bool d_awaits_reply;
    buffer_keeper d_keeper{ *this, buffer_keeper::side::upstream };
    std::int64_t d_packets_sent = 0;
    std::string d_failure;
};

} // namespace

lt_encoder::sptr lt_encoder::make(const sender_config& sender, bool two_way)
{
    return gnuradio::make_block_sptr<lt_encoder_impl>(sender, two_way);
}

} // namespace gr::iterlink
