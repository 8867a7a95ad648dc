// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/stages/fast_then_exact.h"

#include "coding/stages/frame_stream.h"
#include "coding/stages/frames_decoder.h"
#include "coding/stages/rows.h"

namespace gr::iterlink {
namespace {

class two_tier_decoder final : public siso, private frame_stream
{
public:
    explicit two_tier_decoder(two_decoders parts)
        : siso(parts.fast->shape()),
          d_parts(std::move(parts)),
          d_regrouped(d_parts.exact, static_cast<int>(coded_size()))
    {
    }

    //! The fast decoder refills its lanes as usual, and sees this object as its stream.
    void decode(frame_stream& frames) override
    {
        reset();
        d_frames = &frames;
        d_parts.fast->decode(*this);
    }

private:
    void forget(lane_mask fresh) override
    {
        d_in_exact &= ~fresh;
        if (d_exact)
            d_exact->reset(fresh);
    }

    decoding_report report_of(std::size_t lane) const override { return d_reports[lane]; }

    void compute(const soft_io& io, lane_mask active) override
    {
        d_in_exact &= active;
        if (const lane_mask tried = active & ~d_in_exact; tried != 0) {
            d_parts.fast->reset();
            d_parts.fast->update(io, tried);
            simd::for_each_lane(tried, [&](std::size_t lane) {
                d_reports[lane] = d_parts.fast->report(lane);
            });
            d_in_exact |= failed_among(tried);
        }
        if (d_in_exact == 0)
            return;
        if (!d_exact)
            d_exact = d_parts.exact_beside();
        if (d_in_exact == active) {
            d_exact->update(io, active);
        } else {
            d_data.resize(io.data_extrinsic.size());
            d_coded.resize(io.coded_extrinsic.size());
            d_exact->update({ io.data_prior, io.coded_prior, d_data, d_coded },
                            d_in_exact);
            simd::copy_lanes<float>(d_data, lanes(), d_in_exact, io.data_extrinsic);
            simd::copy_lanes<float>(d_coded, lanes(), d_in_exact, io.coded_extrinsic);
        }
        simd::for_each_lane(d_in_exact, [&](std::size_t lane) {
            d_reports[lane] = d_exact->report(lane);
        });
    }

    lane_mask failed_among(lane_mask tried) const
    {
        lane_mask failed = 0;
        simd::for_each_lane(tried, [&](std::size_t lane) {
            failed |= lane_mask{ !d_parts.succeeded(d_reports[lane]) } << lane;
        });
        return failed;
    }

    std::size_t batches() const override { return d_frames->batches(); }

    frame_batch open(std::size_t number, std::size_t slot) override
    {
        return d_frames->open(number, slot);
    }

    void finish(const frame_batch& batch,
                std::size_t place,
                siso& stage,
                std::size_t lane) override
    {
        d_open_reports[batch.slot][place] = stage.report(lane);
    }

    void close(const frame_batch& batch) override
    {
        d_reports = d_open_reports[batch.slot];
        decode_again(batch.io, failed_among(batch.lanes));
        simd::for_each_lane(batch.lanes, [&](std::size_t lane) {
            d_frames->finish(batch, lane, *this, lane);
        });
        d_frames->close(batch);
    }

    //! The frames of a stream never resume, so the few that fail can leave their lanes.
    void decode_again(const soft_io& io, lane_mask failed)
    {
        const std::size_t count = std::popcount(failed);
        if (count == 0)
            return;
        d_coded.clear();
        simd::for_each_lane(failed, [&](std::size_t lane) {
            const std::vector<float> frame = lane_of(io.coded_prior, lanes(), lane);
            d_coded.insert(d_coded.end(), frame.begin(), frame.end());
        });
        d_data.resize(count * data_size());
        auto report = d_regrouped.decode(d_coded, d_data, count).begin();
        auto llr = d_data.begin();
        simd::for_each_lane(failed, [&](std::size_t lane) {
            d_reports[lane] = *report++;
            for (std::size_t index = lane; index < io.data_extrinsic.size();
                 index += lanes())
                io.data_extrinsic[index] = *llr++;
        });
    }

    two_decoders d_parts;
    std::unique_ptr<siso> d_exact; //!< made when a word first needs it
    frames_decoder d_regrouped;
    lane_mask d_in_exact = 0;
    std::array<decoding_report, most_lanes> d_reports{};
    simd::buffer<float> d_data;
    simd::buffer<float> d_coded;
    frame_stream* d_frames = nullptr;
    std::array<std::array<decoding_report, most_lanes>, frame_batch::slots>
        d_open_reports{};
};

} // namespace

std::unique_ptr<siso> fast_then_exact(two_decoders parts)
{
    return std::make_unique<two_tier_decoder>(std::move(parts));
}

} // namespace gr::iterlink
