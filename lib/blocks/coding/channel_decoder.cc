// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/channel_decoder.h>

#include "blocks/support/frame_block.h"
#include "coding/llr.h"
#include "coding/stages/frames_decoder.h"

namespace gr::iterlink {
namespace {

class channel_decoder_impl final : public frame_block<channel_decoder, float, float>
{
public:
    explicit channel_decoder_impl(const interleaved_code& code)
        : gr::block("channel_decoder", ports<float>(1), ports<float>(1)),
          frame_block({ code.coded_bits() }, code.data_bits(), short_frame::drop),
          d_order(code.order()),
          d_data_bits(code.data_bits()),
          d_decoder(code.shared_code(), std::max(1, usual_items / code.coded_bits()))
    {
        message_port_register_out(stats_port());
        take_several_frames(std::max(1, usual_items / code.coded_bits()));
    }

private:
    //! That wait in a busy flowgraph's buffer.
    static constexpr int usual_items = 1 << 16;

    void process(const frames<float>& in, frames<float>& out) override
    {
        const std::size_t count = in[0].size() / d_order.size();
        d_llrs.resize(in[0].size());
        for (std::size_t frame = 0; frame < count; ++frame)
            d_order.deinterleave(part_of(std::span(in[0]), frame, d_order.size()),
                                 part_of(std::span(d_llrs), frame, d_order.size()));
        out[0].resize(count * d_data_bits);
        const auto& reports = d_decoder.decode(d_llrs, out[0], count);
        if (!pmt::is_null(message_subscribers(stats_port())))
            std::ranges::for_each(reports, [this](const auto& each) { report(each); });
    }

    void report(const decoding_report& frame)
    {
        std::vector<message_field> fields{ { "iterations", frame.iterations } };
        if (frame.parity_valid)
            fields.emplace_back("parity_valid", *frame.parity_valid);
        if (frame.crc_valid)
            fields.emplace_back("crc_valid", *frame.crc_valid);
        publish(*this, stats_port(), fields);
    }

    interleaver d_order;
    std::size_t d_data_bits;
    frames_decoder d_decoder;
    std::vector<float> d_llrs;
};

} // namespace

channel_decoder::sptr channel_decoder::make(const interleaved_code& code)
{
    return gnuradio::make_block_sptr<channel_decoder_impl>(code);
}

} // namespace gr::iterlink
