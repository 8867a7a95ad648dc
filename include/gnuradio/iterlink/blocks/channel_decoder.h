// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

namespace gr::iterlink {

/*!
 * Deinterleaves and decodes frames of LLRs, without feedback to the demapper.
 * It gives the posterior LLRs of the data bits.
 */
class ITERLINK_API channel_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<channel_decoder>;

    static sptr make(const interleaved_code& code);
};

} // namespace gr::iterlink
