// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

/*!
 * Iterates between a soft demapper and a channel decoder. It takes frames of observations
 * and gives the posterior LLRs of the data bits.
 *
 * Up to `threads` frames are decoded at once, and leave in order. 0 suits the machine.
 *
 * After each frame, `stats` gives that frame's `passes`, and `frames` and `total_passes`
 * counted from the start.
 */
class ITERLINK_API turbo_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<turbo_decoder>;

    static sptr make(const frame_code::sptr& code,
                     const space_time_code& signal,
                     const loop_config& loop,
                     int threads = 1);
};

} // namespace gr::iterlink
