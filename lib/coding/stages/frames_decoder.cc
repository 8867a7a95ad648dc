// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/stages/frames_decoder.h"

#include "coding/stages/frame_stream.h"
#include "coding/stages/rows.h"

#include <bit>

namespace gr::iterlink {

class frames_decoder::stream final : public frame_stream
{
public:
    stream(frames_decoder& owner, const task& frames, const siso& stage)
        : d_owner(owner),
          d_task(frames),
          d_lanes(stage.lanes()),
          d_data_size(stage.data_size())
    {
    }

    std::size_t batches() const override
    {
        return (d_task.frames + d_lanes - 1) / d_lanes;
    }

    frame_batch open(std::size_t number, std::size_t slot) override
    {
        const std::size_t first = number * d_lanes;
        const std::size_t count = std::min(d_lanes, d_task.frames - first);
        soft_io io = d_owner.d_rows[slot].as_rows(
            { .coded_prior = d_task.read(first, count),
              .data_extrinsic =
                  d_task.posteriors.subspan(first * d_data_size, count * d_data_size) },
            count, d_lanes);
        if (d_task.after_pass) {
            d_observers[slot] = [this, first](std::size_t lane,
                                              std::span<const float> llrs) {
                d_task.after_pass(first + lane, llrs);
            };
            io.after_pass = &d_observers[slot];
        }
        return { io, simd::first_lanes(count), number, slot };
    }

    void finish(const frame_batch& batch,
                std::size_t place,
                siso& stage,
                std::size_t lane) override
    {
        const std::size_t frame = batch.number * d_lanes + place;
        d_owner.d_reports[frame] = stage.report(lane);
        if (d_task.inspect)
            d_task.inspect(frame, lane_of(batch.io.data_extrinsic, d_lanes, place), stage,
                           lane);
    }

    void close(const frame_batch& batch) override
    {
        d_owner.d_rows[batch.slot].write_back();
    }

private:
    frames_decoder& d_owner;
    const task& d_task;
    std::size_t d_lanes;
    std::size_t d_data_size;
    std::array<pass_observer, frame_batch::slots> d_observers;
};

frames_decoder::frames_decoder(stage_maker make, int coded_bits, std::size_t usual_frames)
    : d_make(std::move(make)),
      d_usual_frames(coded_bits > most_batch_bits ? 1 : usual_frames)
{
}

frames_decoder::frames_decoder(const channel_code::sptr& code, std::size_t usual_frames)
    : frames_decoder([code](std::size_t frames) { return code->make_decoder(frames); },
                     code->coded_bits(),
                     usual_frames)
{
}

siso& frames_decoder::stage_for(std::size_t frames)
{
    if (d_usual_frames > 1 &&
        !stage_made_for(d_usual_frames).shape().same_in_every_layout)
        return stage_made_for(d_usual_frames);
    return stage_made_for(d_usual_frames > 0 ? std::min(frames, d_usual_frames) : frames);
}

siso& frames_decoder::stage_made_for(std::size_t frames)
{
    frames = std::bit_ceil(std::min(frames, most_lanes));
    if (!d_stages.contains(frames)) {
        std::shared_ptr<siso> stage = d_make(frames);
        for (const auto& [others, known] : d_stages)
            stage = known->lanes() == stage->lanes() ? known : stage;
        d_stages[frames] = stage;
    }
    return *d_stages[frames];
}

const std::vector<decoding_report>& frames_decoder::decode(const task& frames)
{
    siso& stage = stage_for(frames.frames);
    d_reports.resize(frames.frames);
    stream all(*this, frames, stage);
    stage.decode(all);
    return d_reports;
}

const std::vector<decoding_report>& frames_decoder::decode(std::span<const float> inputs,
                                                           std::span<float> posteriors,
                                                           std::size_t frames)
{
    const auto read = [&](std::size_t first, std::size_t count) {
        return part_of({ .coded_prior = inputs }, frames, first, count).coded_prior;
    };
    return decode({ frames, read, posteriors });
}

namespace {

class widened_stage final : public siso
{
public:
    widened_stage(const channel_code::sptr& code, std::size_t lanes)
        : siso({ static_cast<std::size_t>(code->data_bits()),
                 static_cast<std::size_t>(code->coded_bits()), lanes, false }),
          d_decoder(code, lanes)
    {
    }

private:
    void compute(const soft_io& io, lane_mask active) override
    {
        const std::size_t count = std::bit_width(active);
        const soft_io frames =
            part_of(d_frames.as_frames(io, lanes(), lanes()), lanes(), 0, count);
        d_reports = d_decoder.decode(frames.coded_prior, frames.data_extrinsic, count);
        d_frames.write_back();
    }

    decoding_report report_of(std::size_t lane) const override { return d_reports[lane]; }

    frames_decoder d_decoder;
    transposed_io d_frames;
    std::vector<decoding_report> d_reports;
};

} // namespace

std::unique_ptr<siso> widened_decoder(const channel_code::sptr& code, std::size_t lanes)
{
    return std::make_unique<widened_stage>(code, lanes);
}

} // namespace gr::iterlink
