// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

/*!
 * Iterative demapping and decoding: a soft demapper and a channel decoder exchange
 * extrinsic LLRs. It takes frames of observations, and gives the a posteriori LLRs of the
 * information bits.
 *
 * After each frame, `stats` gives that frame's `passes` (iterations), and `frames` and
 * `total_passes` counted from the start.
 */
class ITERLINK_API turbo_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<turbo_decoder>;

    /*!
     * \param code The code and its interleaver, which set the frame's length.
     * \param signal The constellation and space-time code that the observations come
     *     from.
     * \param loop The number of iterations and when to stop.
     * \param threads How many frames are decoded at once, up to 256. They leave in order.
     *     0 chooses a number that suits the machine.
     */
    static sptr make(const frame_code::sptr& code,
                     const space_time_code& signal,
                     const loop_config& loop,
                     int threads = 1);
};

} // namespace gr::iterlink
