// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/many_frames.h"

#include "coding/batch_siso.h"
#include "coding/bit_slices.h"
#include "coding/llr.h"
#include "simd/llrs.h"
#include "util/checks.h"

namespace gr::iterlink {

void encode_frames(const channel_code& code,
                   std::span<const std::uint8_t> data,
                   std::span<std::uint8_t> coded)
{
    encode_in_slices(code, data, coded);
}

frames_decoder::frames_decoder(const channel_code& code, bool side_by_side)
    : d_data_bits(code.data_bits()),
      d_coded_bits(code.coded_bits())
{
    for (const std::size_t lanes : batch_widths(code.coded_bits())) {
        if (side_by_side)
            d_batch = code.make_batch_decoder(lanes);
        if (!d_batch)
            continue;
        d_lanes = lanes;
        d_coded_rows.resize(lanes * d_coded_bits);
        d_data_rows.resize(lanes * d_data_bits);
        d_unused.resize(d_data_bits);
        return;
    }
    d_single = code.make_decoder();
}

frames_decoder::frames_decoder(frames_decoder&&) noexcept = default;
frames_decoder::~frames_decoder() = default;

void frames_decoder::decode(std::span<const float> llrs, std::span<float> posteriors)
{
    const std::size_t frames = posteriors.size() / d_data_bits;
    require_size("llrs", llrs.size(), frames * d_coded_bits);
    d_reports.clear();
    for (std::size_t first = 0; first < frames; first += d_lanes) {
        const auto in = part_of(llrs, first, d_coded_bits);
        const auto out = part_of(posteriors, first, d_data_bits);
        if (d_batch) {
            decode_batch(in.data(), out.data(), std::min(d_lanes, frames - first));
            continue;
        }
        d_single->reset();
        d_single->update({ .coded_prior = in, .data_posterior = out });
        d_reports.push_back(d_single->report());
    }
}

void frames_decoder::decode_batch(const float* llrs,
                                  float* posteriors,
                                  std::size_t frames)
{
    std::vector<const float*> inputs(d_lanes, llrs);
    std::vector<float*> outputs(d_lanes, d_unused.data());
    for (std::size_t lane = 0; lane < frames; ++lane) {
        inputs[lane] = llrs + lane * d_coded_bits;
        outputs[lane] = posteriors + lane * d_data_bits;
    }
    simd::frames_to_rows(inputs, d_coded_rows);
    simd::add_llrs(d_coded_rows, {}, d_coded_rows); // which makes them finite
    d_batch->reset(simd::first_lanes(d_lanes));
    d_batch->update({ .coded_prior = d_coded_rows, .data_extrinsic = d_data_rows },
                    simd::first_lanes(frames));
    simd::rows_to_frames(d_data_rows, outputs);
    for (std::size_t lane = 0; lane < frames; ++lane)
        d_reports.push_back(d_batch->report(lane));
}

} // namespace gr::iterlink
