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
                                     code.steps * tracks * code.values);
    for (std::size_t bit = 0; bit < steps.size(); ++bit) {
        const std::size_t group = bit / width;
        const std::size_t track = steps[bit] / code.steps * code.frames;
        const std::size_t lane = track % lanes;
        cells[(group / groups * width + bit % width) * groups + group % groups] =
            (steps[bit] % code.steps * tracks + track - lane) * code.values + lane;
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
    const std::size_t windows = tracks / frames;
    simd::accumulator_tracks laid;
    laid.frames = frames;
    laid.values = values;
    laid.steps = std::max(std::min(least_steps, bits), (bits + windows - 1) / windows);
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
    laid.inputs.resize(laid.forward.size() + tracks * values);
    laid.outputs.resize(laid.inputs.size());
    forget_frames(laid, simd::first_lanes(frames));
    return laid;
}

void forget_frames(simd::accumulator_tracks& code, simd::lane_mask frames)
{
    const simd::lane_mask all = simd::first_lanes(code.frames);
    const auto forget = [&](std::span<float> messages) {
        if ((frames & all) == all)
            return std::fill(messages.begin(), messages.end(), 1);
        simd::for_each_lane(frames & all, [&](std::size_t lane) {
            for (std::size_t at = lane; at < messages.size(); at += code.frames)
                messages[at] = 1;
        });
    };
    forget(code.inputs);
    forget(code.outputs);
    for (std::size_t value = 0; value < code.values; ++value) {
        forget(code.first_alphas[value]);
        forget(code.first_betas[value]);
    }
}

} // namespace gr::iterlink
