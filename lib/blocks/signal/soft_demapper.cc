// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/soft_demapper.h>

#include "blocks/support/frame_block.h"

#include <gnuradio/iterlink/detection/detector.h>

namespace gr::iterlink {
namespace {

class soft_demapper_impl final : public frame_block<soft_demapper, float, float>
{
public:
    soft_demapper_impl(const space_time_code& signal, int frame_bits, bool priors)
        : gr::block("soft_demapper",
                    priors ? io_signature::makev(2, 2, { sizeof(sample), sizeof(float) })
                           : ports<sample>(1),
                    ports<float>(1)),
          frame_block(
              { 2 * make_detector(signal)->observations_for(frame_bits), frame_bits },
              frame_bits,
              short_frame::drop),
          d_demapper(make_detector(signal)->make_stage(frame_bits))
    {
    }

private:
    void process(const frames<float>& in, frames<float>& out) override
    {
        out[0].resize(d_demapper->data_size());
        soft_io io{ .coded_prior = in[0], .data_extrinsic = out[0] };
        if (in.size() > 1)
            io.data_prior = in[1];
        d_demapper->update(io);
    }

    std::unique_ptr<siso> d_demapper;
};

} // namespace

soft_demapper::sptr
soft_demapper::make(const space_time_code& signal, int frame_bits, bool priors)
{
    return gnuradio::make_block_sptr<soft_demapper_impl>(signal, frame_bits, priors);
}

} // namespace gr::iterlink
