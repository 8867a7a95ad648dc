// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

/*!
 * Spreads frames of symbols over the antennas, one output each. The differential scheme
 * puts a reference block of two samples in front of each frame.
 */
class ITERLINK_API space_time_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<space_time_encoder>;

    /*!
     * \param signal The constellation and the space-time code.
     * \param frame_bits The coded bits in a frame: a multiple of signal.block_bits(), 1
     *     to limits::coded_bits.
     */
    static sptr make(const space_time_code& signal, int frame_bits);
};

} // namespace gr::iterlink
