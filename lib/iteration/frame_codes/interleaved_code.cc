// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

#include "coding/stages/joined_stages.h"
#include "iteration/frame_codes/outer_stage.h"
#include "iteration/long_frames/ratio_loop.h"
#include "util/checks.h"

#include <bit>

namespace gr::iterlink {

interleaved_code::interleaved_code(channel_code::sptr code,
                                   std::uint64_t interleaver_seed)
    : d_code(std::move(code)),
      d_order(
          interleaver::random(not_null("code", d_code)->coded_bits(), interleaver_seed))
{
}

interleaved_code::interleaved_code(channel_code::sptr code, interleaver order)
    : d_code(std::move(code)),
      d_order(std::move(order))
{
    require_size("the interleaver", d_order.size(),
                 not_null("code", d_code)->coded_bits());
}

void interleaved_code::encode(std::span<const std::uint8_t> data,
                              std::span<std::uint8_t> interleaved) const
{
    std::vector<std::uint8_t> coded(d_order.size());
    d_code->encode(data, coded);
    d_order.interleave(coded, interleaved);
}

std::unique_ptr<siso> interleaved_code::receiver_for(const detector& detection,
                                                     const loop_config& config,
                                                     std::size_t frames) const
{
    if (auto loop = make_ratio_loop(*this, detection, config))
        return loop;
    std::unique_ptr<siso> decoder = d_code->make_decoder(frames);
    if (detection.shape().prefers_batches && 4 * decoder->lanes() <= frames)
        decoder =
            side_by_side([&](std::size_t /*frames*/) { return d_code->make_decoder(); },
                         std::bit_floor(std::min(frames, most_lanes)));
    std::unique_ptr<siso> inner = detection.make_stage(coded_bits(), decoder->lanes());
    return std::make_unique<iteration_loop>(std::move(inner), d_order, std::move(decoder),
                                            config);
}

void interleaved_code::encode_sliced(std::span<const std::uint8_t> data,
                                     std::span<std::uint8_t> coded,
                                     int frames) const
{
    std::vector<std::uint8_t> words(d_order.size());
    d_code->encode_sliced(data, words, frames);
    d_order.interleave(words, coded);
}

loop_stages interleaved_code::make_loop_stages(const detector& detection) const
{
    loop_stages stages = frame_code::make_loop_stages(detection);
    add_outer_stage(stages, *d_code, d_order);
    return stages;
}

} // namespace gr::iterlink
