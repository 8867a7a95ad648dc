// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/stages/rows.h"
#include "iteration/repeat_accumulate/track_layout.h"

#include <gnuradio/iterlink/coding/iterative_stage.h>

#include <numeric>

namespace gr::iterlink {
namespace {

std::vector<std::uint32_t> steps_in_order(std::size_t count)
{
    std::vector<std::uint32_t> steps(count);
    std::iota(steps.begin(), steps.end(), 0);
    return steps;
}

class ra_decoder final : public iterative_stage
{
public:
    ra_decoder(const repeat_accumulate_code& code,
               const loop_config& config,
               std::size_t lanes)
        : iterative_stage(
              { std::size_t(code.data_bits()), std::size_t(code.coded_bits()), lanes },
              config,
              false),
          d_tracks(lay_out_tracks(code, lanes, 1, steps_in_order(code.coded_bits()), 1)),
          d_stopped(lanes)
    {
    }

private:
    void open(const frame_batch& batch, lane_mask fresh) override
    {
        forget_frames(d_tracks, fresh | ~batch.lanes);
        simd::write_output_llrs(batch.io.coded_prior, d_tracks);
    }

    void iterate(const iteration& now) override
    {
        simd::decode_accumulator(d_tracks, simd::accumulator_side::inputs);
        simd::decode_copies(d_tracks, now.io.data_prior, now.io.data_extrinsic);
    }

    decoding_report describe(std::size_t /*lane*/, int iterations) const override
    {
        return { 1.0 * iterations };
    }

    void finish(const frame_batch& batch, lane_mask ended) override
    {
        iterative_stage::finish(batch, ended);
        if (now().active != 0 && !batch.io.coded_extrinsic.empty())
            d_stopped.save(lasting_messages(d_tracks), ended);
    }

    void close(const frame_batch& batch) override
    {
        if (batch.io.coded_extrinsic.empty())
            return;
        d_stopped.restore(lasting_messages(d_tracks));
        simd::decode_accumulator(d_tracks, simd::accumulator_side::outputs);
        simd::read_output_llrs(d_tracks, batch.io.coded_extrinsic);
    }

    simd::accumulator_tracks d_tracks;
    stopped_lanes<float> d_stopped;
};

} // namespace

std::unique_ptr<siso> repeat_accumulate_code::decoder_for(std::size_t frames) const
{
    return std::make_unique<ra_decoder>(*this, loop_config{ d_iterations, d_stop_early },
                                        track_lanes(frames));
}

} // namespace gr::iterlink
