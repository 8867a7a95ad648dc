// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/channel_decoder.h>

#include "blocks/frame_block.h"

namespace gr::iterlink {
namespace {

class channel_decoder_impl final : public frame_block<channel_decoder, float, float>
{
public:
    explicit channel_decoder_impl(const interleaved_code& code)
        : gr::block("channel_decoder", ports<float>(1), ports<float>(1)),
          frame_block({ code.coded_bits() }, code.data_bits(), short_frame::drop),
          d_order(code.order()),
          d_decoder(code.code().make_decoder()),
          d_llrs(code.coded_bits())
    {
    }

private:
    void process(const frames<float>& in, frames<float>& out) override
    {
        out[0].resize(d_decoder->data_size());
        d_order.deinterleave(in[0], d_llrs);
        d_decoder->reset();
        d_decoder->update({ .coded_prior = d_llrs, .data_posterior = out[0] });
    }

    interleaver d_order;
    std::unique_ptr<siso> d_decoder;
    std::vector<float> d_llrs;
};

} // namespace

channel_decoder::sptr channel_decoder::make(const interleaved_code& code)
{
    return gnuradio::make_block_sptr<channel_decoder_impl>(code);
}

} // namespace gr::iterlink
