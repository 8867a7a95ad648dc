// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

namespace gr::iterlink {

/*!
 * Decodes the levels of a multilevel code in turn, with feedback to the demapper. It
 * takes frames of observations, and has an output of posterior LLRs for each level.
 *
 * After each frame, `stats` gives the fields of a turbo_decoder, and `level_1_ber` and so
 * on: the error rate so far that each level's own LLRs expect.
 */
class ITERLINK_API multistage_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<multistage_decoder>;

    static sptr make(const multilevel_code& code,
                     const space_time_code& signal,
                     const loop_config& loop);
};

} // namespace gr::iterlink
