// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

//! Converts frames of observations to exact (log-MAP) LLRs, ln P(1)/P(0).
class ITERLINK_API soft_demapper : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<soft_demapper>;

    /*!
     * \param signal The constellation and space-time code that the observations come
     *     from.
     * \param frame_bits The coded bits in a frame: a multiple of signal.block_bits(), 1
     *     to limits::coded_bits.
     * \param priors Adds a second input with an a priori LLR for each bit. The output is
     *     then the extrinsic LLR.
     */
    static sptr make(const space_time_code& signal, int frame_bits, bool priors = false);
};

} // namespace gr::iterlink
