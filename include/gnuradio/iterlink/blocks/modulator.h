// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/constellation.h>

namespace gr::iterlink {

//! Maps frames of bits, one per byte, to a constellation's symbols. With sphere packing,
//! four bits become the two symbols of an Alamouti block. Zeros pad the last frame.
class ITERLINK_API modulator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<modulator>;

    /*!
     * \param points The constellation and its labelling.
     * \param frame_bits The coded bits in a frame: a multiple of points.bits_per_point(),
     *     1 to limits::coded_bits.
     */
    static sptr make(const constellation& points, int frame_bits);
};

} // namespace gr::iterlink
