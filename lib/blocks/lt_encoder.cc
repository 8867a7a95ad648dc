// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/lt_encoder.h>

#include "blocks/ports.h"
#include "blocks/stats_merger.h"
#include "transport/file_sender.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

class lt_encoder_impl final : public lt_encoder
{
public:
    lt_encoder_impl(const sender_config& sender, bool two_way)
        : gr::block("lt_encoder", ports<std::uint8_t>(1), ports<std::uint8_t>(1)),
          d_sender(sender),
          d_awaits_reply(two_way)
    {
        set_tag_propagation_policy(TPP_DONT);
        set_output_multiple(d_sender.packet_bytes());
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

    // A new run has a new buffer, and the bytes left in the old one are part of the file.
    bool start() override
    {
        if (d_input && d_input != detail()->input(0)) {
            const auto* left = static_cast<const std::uint8_t*>(d_input->read_pointer());
            d_rescued.insert(d_rescued.end(), left, left + d_input->items_available());
        }
        d_input = detail()->input(0);
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = d_sender.has_packet() || d_sender.finished() ||
                              !d_rescued.empty() || input_drained(*this, 0)
                          ? 0
                          : 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (d_sender.finished() && d_awaits_reply && d_sender.failure().empty()) {
            std::fill_n(static_cast<std::uint8_t*>(outputs[0]), noutput_items, 0);
            return noutput_items;
        }
        if (d_sender.finished())
            return finish();
        if (d_rescued.empty())
            consume_each(static_cast<int>(
                d_sender.take(port_spans<const std::uint8_t>(inputs, available[0])[0])));
        else
            d_rescued.erase(d_rescued.begin(),
                            d_rescued.begin() +
                                static_cast<int>(d_sender.take(d_rescued)));
        if (d_rescued.empty() && input_drained(*this, 0))
            d_sender.end_file();

        const int bytes = d_sender.packet_bytes();
        const auto out = port_spans<std::uint8_t>(outputs, noutput_items)[0];
        int count = 0;
        for (; count < noutput_items && d_sender.has_packet(); count += bytes)
            d_sender.write_packet(out.subspan(count, bytes));
        return count;
    }

private:
    void acknowledge(const pmt::pmt_t& message)
    {
        const auto field = [&](const char* name) {
            return pmt::dict_ref(message, pmt::intern(name), pmt::PMT_NIL);
        };
        try {
            d_sender.acknowledge(
                { static_cast<std::uint16_t>(pmt::to_long(field("transfer"))),
                  static_cast<std::uint32_t>(pmt::to_long(field("block"))),
                  pmt::to_bool(field("whole")) });
        } catch (const std::logic_error&) {
            d_logger->warn("dropped a message that is not an acknowledgement");
        }
    }

    int finish()
    {
        if (!d_sender.failure().empty() && !stats_are_heard(*this))
            d_logger->error("gave up: {}", d_sender.failure());
        publish(*this, stats_port(),
                { { "packets_sent", d_sender.packets_sent() },
                  { "failure", d_sender.failure() } });
        return WORK_DONE;
    }

    file_sender d_sender;
    bool d_awaits_reply;
    gr::buffer_reader_sptr d_input;
    std::vector<std::uint8_t> d_rescued;
};

} // namespace

lt_encoder::sptr lt_encoder::make(const sender_config& sender, bool two_way)
{
    return gnuradio::make_block_sptr<lt_encoder_impl>(sender, two_way);
}

} // namespace gr::iterlink
