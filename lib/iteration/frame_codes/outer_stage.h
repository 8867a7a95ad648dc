// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

//! Adds the decoder of a code whose bits reach the inner stage through `order`. One that
//! gives only decisions closes no loop, and is left out.
inline void
add_outer_stage(loop_stages& stages, const channel_code& code, const interleaver& order)
{
    std::vector<std::uint32_t> indices(order.size());
    std::uint32_t index = 0;
    for (const std::uint32_t source : order.sources())
        indices[source] = index++;
    if (auto decoder = code.make_decoder(); decoder->gives_coded_extrinsic())
        stages.outers.push_back({ std::move(decoder), indices });
}

} // namespace gr::iterlink
