// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

//! Encodes and interleaves frames of bits, one bit per byte. Zeros pad the last frame.
class ITERLINK_API channel_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<channel_encoder>;

    //! \param code Sets the frame: its data bits at the input, and its coded bits at the
    //! output.
    static sptr make(const frame_code::sptr& code);
};

} // namespace gr::iterlink
