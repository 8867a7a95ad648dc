// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

namespace gr::iterlink {

//! Deinterleaves and decodes frames of LLRs, without feedback to the demapper. It gives
//! the a posteriori LLRs of the information bits. For each frame, the port `stats` gives
//! the decoder's `iterations`, and `parity_valid` and `crc_valid` if it can tell them.
class ITERLINK_API channel_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<channel_decoder>;

    //! \param code Sets the frame: its coded bits at the input, and its data bits at the
    //! output.
    static sptr make(const interleaved_code& code);
};

} // namespace gr::iterlink
