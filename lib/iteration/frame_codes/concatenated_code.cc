// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/concatenated_code.h>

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
}

void concatenated_code::encode(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded) const
{
    std::vector<std::uint8_t> between(d_outer.coded_bits());
    d_outer.encode(data, between);
    d_inner->encode(between, coded);
}

std::unique_ptr<iterative_stage>
concatenated_code::make_receiver(const space_time_code& signal,
                                 const loop_config& config) const
{
    return std::make_unique<iteration_loop>(make_inner_receiver(signal), d_outer.order(),
                                            d_outer.code().make_decoder(), config);
}

} // namespace gr::iterlink
