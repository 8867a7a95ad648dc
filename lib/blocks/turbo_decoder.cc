// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/turbo_decoder.h>

#include "blocks/frame_block.h"

namespace gr::iterlink {
namespace {

class turbo_decoder_impl final : public frame_block<turbo_decoder, sample, float>
{
public:
    turbo_decoder_impl(const interleaved_code& code,
                       const constellation& points,
                       const loop_config& config)
        : gr::block("turbo_decoder", ports<sample>(1), ports<float>(1)),
          frame_block({ points.symbols_for(code.coded_bits()) },
                      code.data_bits(),
                      short_frame::drop),
          d_loop(code.make_receiver(points, config))
    {
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<sample>& in, frames<float>& out) override
    {
        out[0].resize(d_loop->data_size());
        d_loop->reset();
        d_loop->update({ .coded_prior = as_floats(in[0]), .data_extrinsic = out[0] });
        d_frames += 1;
        d_passes += d_loop->passes_used();
        publish(*this, stats_port(),
                { { "frames", d_frames },
                  { "passes", d_loop->passes_used() },
                  { "total_passes", d_passes } });
    }

    std::unique_ptr<iteration_loop> d_loop;
    std::int64_t d_frames = 0;
    std::int64_t d_passes = 0;
};

} // namespace

turbo_decoder::sptr turbo_decoder::make(const interleaved_code& code,
                                        const constellation& points,
                                        const loop_config& config)
{
    return gnuradio::make_block_sptr<turbo_decoder_impl>(code, points, config);
}

} // namespace gr::iterlink
