// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/concatenated_code.h>

#include "iteration/frame_codes/outer_stage.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {

concatenated_code::concatenated_code(interleaved_code outer,
                                     frame_code::sptr inner,
                                     const loop_config& inner_loop)
    : d_outer(std::move(outer)),
      d_inner(std::move(inner)),
      d_inner_loop(inner_loop)
{
    in_range("the inner passes", inner_loop.passes, 1, limits::passes);
    if (not_null("inner", d_inner)->data_bits() != d_outer.coded_bits())
        refuse("the outer code gives {} bits, but the inner takes {}",
               d_outer.coded_bits(), d_inner->data_bits());
    if (d_inner->source_frame() != nullptr)
        refuse("a vlc_frame must be the outer code, next to the source");
}

void concatenated_code::encode(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded) const
{
    d_inner->encode(inner_stage_data(data), coded);
}

std::unique_ptr<siso> concatenated_code::receiver_for(const detector& detection,
                                                      const loop_config& config,
                                                      std::size_t /*frames*/) const
{
    return std::make_unique<iteration_loop>(
        d_inner->make_receiver(detection, d_inner_loop), d_outer.order(),
        d_outer.code().make_decoder(), config);
}

loop_stages concatenated_code::make_loop_stages(const detector& detection) const
{
    loop_stages stages{ .inner = d_inner->make_receiver(detection, d_inner_loop),
                        .inner_is_demapper = false };
    add_outer_stage(stages, d_outer.code(), d_outer.order());
    return stages;
}

std::vector<std::uint8_t>
concatenated_code::inner_stage_data(std::span<const std::uint8_t> data) const
{
    return d_outer.inner_stage_data(data);
}

} // namespace gr::iterlink
