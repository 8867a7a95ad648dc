// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

/*!
 * Passes each antenna's samples on, with zeros before and behind the stream. A radio
 * without timed bursts settles during the first. It discards its buffers when it is
 * closed, so the last must be enough to fill them. The block is not public.
 */
class ITERLINK_API silence_padder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<silence_padder>;

    //! `before` and `behind` are in samples.
    static sptr make(int antennas, int before, int behind);
};

} // namespace gr::iterlink
