// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/turbo_decoder.h>

#include "blocks/frame_block.h"
#include "blocks/pass_counter.h"
#include "checks.h"

namespace gr::iterlink {
namespace {

class turbo_decoder_impl final : public frame_block<turbo_decoder, sample, float>
{
public:
    turbo_decoder_impl(const frame_code::sptr& code,
                       const space_time_code& signal,
                       const loop_config& config)
        : gr::block("turbo_decoder", ports<sample>(1), ports<float>(1)),
          frame_block({ signal.observations_for(code->coded_bits()) },
                      code->data_bits(),
                      short_frame::drop),
          d_loop(code->make_receiver(signal, config))
    {
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<sample>& in, frames<float>& out) override
    {
        out[0].resize(d_loop->data_size());
        publish(*this, stats_port(), d_counter.decode(*d_loop, in[0], out[0]));
    }

    std::unique_ptr<iterative_stage> d_loop;
    pass_counter d_counter;
};

} // namespace

turbo_decoder::sptr turbo_decoder::make(const frame_code::sptr& code,
                                        const space_time_code& signal,
                                        const loop_config& config)
{
    return gnuradio::make_block_sptr<turbo_decoder_impl>(not_null("code", code), signal,
                                                         config);
}

} // namespace gr::iterlink
