// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/constellation.h>

namespace gr::iterlink {

/*!
 * Maps frames of bits, one a byte, to a constellation's symbols. With sphere packing,
 * four bits become the two symbols of an Alamouti block. Zeros fill the last frame.
 */
class ITERLINK_API modulator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<modulator>;

    static sptr make(const constellation& points, int frame_bits);
};

} // namespace gr::iterlink
