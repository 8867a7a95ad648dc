// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/channel_encoder.h>

#include "blocks/support/frame_block.h"
#include "coding/bit_slices.h"
#include "iteration/frame_transmitter.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class channel_encoder_impl final
    : public frame_block<channel_encoder, std::uint8_t, std::uint8_t>
{
public:
    explicit channel_encoder_impl(const frame_code::sptr& code)
        : gr::block("channel_encoder", ports<std::uint8_t>(1), ports<std::uint8_t>(1)),
          frame_block(
              { code->data_bits() }, code->coded_bits(), short_frame::pad_with_zeros),
          d_code(code)
    {
        take_several_frames(most_slices);
    }

private:
    void process(const frames<std::uint8_t>& in, frames<std::uint8_t>& out) override
    {
        out[0].resize(in[0].size() / d_code->data_bits() * d_code->coded_bits());
        encode_frames(*d_code, in[0], out[0]);
    }

    frame_code::sptr d_code;
};

} // namespace

channel_encoder::sptr channel_encoder::make(const frame_code::sptr& code)
{
    return gnuradio::make_block_sptr<channel_encoder_impl>(not_null("code", code));
}

} // namespace gr::iterlink
