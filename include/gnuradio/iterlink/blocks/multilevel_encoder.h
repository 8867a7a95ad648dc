// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

namespace gr::iterlink {

//! Encodes frames of a multilevel code, with an input of bits for each level. A level
//! whose input has ended is padded with zeros.
class ITERLINK_API multilevel_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<multilevel_encoder>;

    //! \param code The levels' codes, which set each input's bits in a frame.
    static sptr make(const multilevel_code& code);
};

} // namespace gr::iterlink
