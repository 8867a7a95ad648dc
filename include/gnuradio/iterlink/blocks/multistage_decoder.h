// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

namespace gr::iterlink {

/*!
 * Multistage decoding: decodes the levels of a multilevel code in turn, with feedback to
 * the demapper. It takes frames of observations, and has an output of a posteriori LLRs
 * for each level.
 *
 * After each frame, `stats` gives the fields of a turbo_decoder, and `level_1_ber` and so
 * on: each level's bit error rate so far, as estimated from its own LLRs.
 */
class ITERLINK_API multistage_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<multistage_decoder>;

    /*!
     * \param code The levels' codes, which set the frame's length.
     * \param signal The constellation and space-time code that the observations come
     *     from.
     * \param loop The number of iterations and when to stop.
     */
    static sptr make(const multilevel_code& code,
                     const space_time_code& signal,
                     const loop_config& loop);
};

} // namespace gr::iterlink
