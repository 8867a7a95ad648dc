// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

//! The decoder of a code whose bits reach the inner stage through `order`.
inline loop_stages::outer_stage behind_interleaver(const channel_code& code,
                                                   const interleaver& order)
{
    std::vector<std::uint32_t> indices(order.size());
    std::uint32_t index = 0;
    for (const std::uint32_t source : order.sources())
        indices[source] = index++;
    return { code.make_decoder(), indices };
}

} // namespace gr::iterlink
