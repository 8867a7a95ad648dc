// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/vlc_decoder.h>

#include "blocks/support/frame_block.h"
#include "simd/decisions.h"

namespace gr::iterlink {
namespace {

class vlc_decoder_impl final : public frame_block<vlc_decoder, float, std::uint8_t>
{
public:
    explicit vlc_decoder_impl(const vlc_frame& frame)
        : gr::block("vlc_decoder", ports<float>(1), ports<std::uint8_t>(1)),
          frame_block({ frame.data_bits() }, frame.data_bits(), short_frame::drop),
          d_frame(frame)
    {
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<float>& in, frames<std::uint8_t>& out) override
    {
        out[0] = d_frame.unpack(in[0]);
        d_symbols += std::ssize(out[0]);
        d_doubtful += simd::expected_errors(in[0]) > 0.01 ? 1 : 0;
        publish(*this, stats_port(),
                { { "symbols", d_symbols }, { "doubtful_frames", d_doubtful } });
    }

    vlc_frame d_frame;
    std::int64_t d_symbols = 0;
    std::int64_t d_doubtful = 0;
};

} // namespace

vlc_decoder::sptr vlc_decoder::make(const vlc_frame& frame)
{
    return gnuradio::make_block_sptr<vlc_decoder_impl>(frame);
}

} // namespace gr::iterlink
