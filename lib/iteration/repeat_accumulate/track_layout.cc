// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/repeat_accumulate/track_layout.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

constexpr std::size_t tracks = simd::accumulator_tracks::tracks;

//! From the trellis step of each of the `width` bits of each point or data bit.
std::vector<std::uint32_t> cells_of(const simd::accumulator_tracks& code,
                                    const std::vector<std::uint32_t>& steps,
                                    std::size_t width)
{
    const std::size_t lanes = simd::lanes_of(sizeof(float));
    const std::size_t groups = lanes / code.frames; // of one frame in a vector
    const std::size_t vectors = (steps.size() / width + groups - 1) / groups;
    std::vector<std::uint32_t> cells(vectors * groups * width,
                                     code.banks * code.steps * tracks * code.values);
    for (std::size_t bit = 0; bit < steps.size(); ++bit) {
        const std::size_t group = bit / width;
        const std::size_t track = steps[bit] / code.steps * code.frames;
        const std::size_t lane = track % lanes;
        cells[(group / groups * width + bit % width) * groups + group % groups] =
            ((track / tracks * code.steps + steps[bit] % code.steps) * tracks +
             track % tracks - lane) *
                code.values +
            lane;
    }
    return cells;
}

} // namespace

simd::accumulator_tracks lay_out_tracks(const repeat_accumulate_code& code,
                                        std::size_t frames,
                                        std::size_t values,
                                        const std::vector<std::uint32_t>& sent,
                                        std::size_t point_bits)
{
    // A window learns of its neighbours one iteration late, which a long one hardly
    // notices.
    constexpr std::size_t least_steps = 64;
    const std::size_t bits = code.coded_bits();
    simd::accumulator_tracks laid;
    laid.frames = frames;
    laid.values = values;
    laid.steps = std::max(std::min(least_steps, bits), (bits + tracks - 1) / tracks);
    laid.windows = (bits - 1) / laid.steps + 1;
    laid.banks = (laid.windows * frames - 1) / tracks + 1;
    laid.repeats = bits / code.data_bits();
    laid.point_bits = point_bits;

    std::vector<std::uint32_t> copy_steps(bits);
    std::uint32_t step = 0;
    for (const std::size_t source : code.order().sources())
        copy_steps[source % code.data_bits() * laid.repeats + source / code.data_bits()] =
            step++;
    laid.point_cells = cells_of(laid, sent, point_bits);
    laid.copy_cells = cells_of(laid, copy_steps, laid.repeats);
    laid.forward.resize(laid.steps * tracks * values);
    laid.inputs.resize(laid.banks * laid.forward.size() + tracks * values);
    for (auto* edges : { &laid.first_alphas, &laid.first_betas, &laid.next_alphas })
        std::fill_n(edges->begin(), values,
                    std::vector<float>((laid.banks + 1) * tracks));
    laid.outputs.resize(laid.inputs.size());
    forget_frames(laid, simd::first_lanes(frames));
    return laid;
}

std::vector<std::span<float>> lasting_messages(simd::accumulator_tracks& code)
{
    std::vector<std::span<float>> all{ code.inputs, code.outputs };
    for (std::size_t value = 0; value < code.values; ++value)
        all.insert(all.end(), { code.first_alphas[value], code.first_betas[value] });
    return all;
}

void forget_frames(simd::accumulator_tracks& code, simd::lane_mask frames)
{
    for (const std::span<float> messages : lasting_messages(code))
        simd::fill_lanes(messages, code.frames, frames, 1.0F);
}

} // namespace gr::iterlink
