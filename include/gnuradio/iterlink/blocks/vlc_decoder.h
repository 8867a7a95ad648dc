// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/coding/source/vlc_frame.h>

namespace gr::iterlink {

/*!
 * Takes frames of a posteriori LLRs, and gives the most likely symbols of each, one per
 * byte. Nothing verifies them, and a damaged frame may give too many or too few.
 *
 * After each frame, `stats` gives `symbols` and `doubtful_frames`, counted from the
 * start. A frame is doubtful if its expected number of bit errors, computed from its
 * LLRs, is above 0.01.
 */
class ITERLINK_API vlc_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<vlc_decoder>;

    //! \param frame The source code, and the bits in a frame.
    static sptr make(const vlc_frame& frame);
};

} // namespace gr::iterlink
