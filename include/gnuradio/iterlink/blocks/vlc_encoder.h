// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/coding/source/vlc_frame.h>

namespace gr::iterlink {

/*!
 * Packs symbols, one per byte, into frames of a variable-length code, one bit per byte. A
 * frame leaves when the next symbol does not fit in it, or the input ends.
 *
 * A symbol outside the alphabet is logged as an error, and ends the stream before it.
 */
class ITERLINK_API vlc_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<vlc_encoder>;

    //! \param frame The source code, and the bits in a frame.
    static sptr make(const vlc_frame& frame);
};

} // namespace gr::iterlink
