// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

#include "iteration/batches/batch_loop.h"
#include "iteration/frame_codes/outer_stage.h"
#include "iteration/long_frames/ratio_loop.h"
#include "util/checks.h"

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

std::unique_ptr<iterative_stage>
interleaved_code::make_receiver(const space_time_code& signal,
                                const loop_config& config) const
{
    // Only a coherent receiver on the air asks for soft symbols.
    if (config.data_only || !signal.coherent())
        if (auto loop = make_ratio_loop(*this, signal, config))
            return loop;
    return std::make_unique<iteration_loop>(signal.make_demapper(coded_bits()), d_order,
                                            d_code->make_fast_decoder(), config);
}

void interleaved_code::encode_sliced(std::span<const std::uint8_t> data,
                                     std::span<std::uint8_t> coded,
                                     int frames) const
{
    std::vector<std::uint8_t> words(d_order.size());
    d_code->encode_sliced(data, words, frames);
    d_order.interleave(words, coded);
}

std::unique_ptr<batch_loop>
interleaved_code::make_batch_loop(const space_time_code& signal, std::size_t lanes) const
{
    return make_interleaved_loop(*this, signal, lanes);
}

loop_stages interleaved_code::make_loop_stages(const space_time_code& signal) const
{
    loop_stages stages = frame_code::make_loop_stages(signal);
    stages.outers.push_back(behind_interleaver(*d_code, d_order));
    return stages;
}

} // namespace gr::iterlink
