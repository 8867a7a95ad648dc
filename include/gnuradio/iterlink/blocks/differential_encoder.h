// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/constellation.h>

namespace gr::iterlink {

/*!
 * Sends frames of symbol pairs by differential Alamouti. Each output is one antenna, and
 * has a reference block of two samples in front of each frame.
 */
class ITERLINK_API differential_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<differential_encoder>;

    static sptr make(const constellation& points, int frame_bits);
};

} // namespace gr::iterlink
