// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/repeat_accumulate/ra_decoder.h"

#include "iteration/repeat_accumulate/track_layout.h"
#include "iteration/stopping_rule.h"

#include <numeric>

namespace gr::iterlink {
namespace {

std::vector<std::uint32_t> steps_in_order(std::size_t count)
{
    std::vector<std::uint32_t> steps(count);
    std::iota(steps.begin(), steps.end(), 0);
    return steps;
}

class ra_batch final : public batch_siso
{
public:
    ra_batch(const repeat_accumulate_code& code, loop_config config, std::size_t frames)
        : d_config(std::move(config)),
          d_tracks(lay_out_tracks(code, frames, 1, steps_in_order(code.coded_bits()), 1)),
          d_data_bits(code.data_bits()),
          d_frames(frames > 1 && may_stop_early() ? (frames + 1) * d_data_bits : 0)
    {
    }

    //! A lane's messages go on changing after it has stopped, for as long as others run.
    bool can_resume() const override { return d_frames.empty(); }
    void reset(lane_mask fresh) override { forget_frames(d_tracks, fresh); }
    decoding_report report(std::size_t lane) const override
    {
        return { static_cast<double>(d_lane_passes[lane]) };
    }

    void update(const soft_io& io, lane_mask active) override
    {
        if (!can_resume())
            reset(~lane_mask{ 0 });
        simd::write_output_llrs(io.coded_prior, d_tracks);
        d_passes_used = 0;
        if (can_resume())
            iterate_together(io);
        else
            iterate_until_each_stops(io, active);
        if (!io.coded_extrinsic.empty()) {
            simd::decode_accumulator(d_tracks, simd::accumulator_side::outputs);
            simd::read_output_llrs(d_tracks, io.coded_extrinsic);
        }
    }

private:
    bool may_stop_early() const { return d_config.stop_early && d_config.passes > 1; }

    void iterate(const soft_io& io)
    {
        const bool wanted = ++d_passes_used == d_config.passes || d_config.stop_early;
        simd::decode_accumulator(d_tracks, simd::accumulator_side::inputs);
        simd::decode_copies(d_tracks, io.data_prior,
                            wanted ? io.data_extrinsic : std::span<float>());
    }

    void iterate_together(const soft_io& io)
    {
        stopping_rule rule(d_config);
        do
            iterate(io);
        while (!rule.ends_after(d_passes_used, io.data_extrinsic));
        d_lane_passes.fill(d_passes_used);
    }

    void iterate_until_each_stops(const soft_io& io, lane_mask pending)
    {
        const std::size_t lanes = d_tracks.frames;
        std::vector<stopping_rule> rules(lanes, stopping_rule(d_config));
        std::vector<float*> frames(lanes);
        for (std::size_t lane = 0; lane < lanes; ++lane)
            frames[lane] = &d_frames[lane * d_data_bits];
        const std::vector<const float*> results(frames.begin(), frames.end());
        while (pending != 0) {
            iterate(io);
            simd::rows_to_frames(io.data_extrinsic, frames);
            simd::for_each_lane(pending, [&](std::size_t lane) {
                if (!rules[lane].ends_after(d_passes_used, { frames[lane], d_data_bits }))
                    return;
                d_lane_passes[lane] = d_passes_used;
                pending ^= lane_mask{ 1 } << lane;
                frames[lane] = &d_frames[lanes * d_data_bits];
            });
        }
        simd::frames_to_rows(results, io.data_extrinsic);
    }

    loop_config d_config;
    simd::accumulator_tracks d_tracks;
    std::size_t d_data_bits;
    //! Each lane's LLRs, and then room for those of the lanes that have stopped.
    std::vector<float> d_frames;
    int d_passes_used = 0;
    std::array<int, simd::most_lanes> d_lane_passes{};
};

class ra_decoder final : public iterative_stage
{
public:
    ra_decoder(const repeat_accumulate_code& code, const loop_config& config)
        : d_batch(code, config, 1),
          d_data_bits(code.data_bits()),
          d_coded_bits(code.coded_bits())
    {
    }

    std::size_t data_size() const override { return d_data_bits; }
    std::size_t coded_size() const override { return d_coded_bits; }
    void reset() override { d_batch.reset(1); }
    decoding_report report() const override { return d_batch.report(0); }
    int passes_used() const override { return static_cast<int>(report().iterations); }

private:
    void compute(const soft_io& io) override { d_batch.update(io, 1); }

    ra_batch d_batch;
    std::size_t d_data_bits;
    std::size_t d_coded_bits;
};

} // namespace

std::unique_ptr<batch_siso> make_ra_batch(const repeat_accumulate_code& code,
                                          const loop_config& config,
                                          std::size_t lanes)
{
    if (lanes != simd::lanes_of(sizeof(float)))
        return nullptr;
    return std::make_unique<ra_batch>(code, config, lanes);
}

std::unique_ptr<iterative_stage> make_ra_decoder(const repeat_accumulate_code& code,
                                                 const loop_config& config)
{
    return std::make_unique<ra_decoder>(code, config);
}

} // namespace gr::iterlink
