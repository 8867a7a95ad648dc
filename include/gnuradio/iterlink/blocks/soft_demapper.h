// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

/*!
 * Turns frames of observations into exact LLRs, ln P(1)/P(0). With `priors`, a second
 * input takes an LLR for each bit, and the output is the extrinsic.
 */
class ITERLINK_API soft_demapper : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<soft_demapper>;

    static sptr make(const space_time_code& signal, int frame_bits, bool priors = false);
};

} // namespace gr::iterlink
