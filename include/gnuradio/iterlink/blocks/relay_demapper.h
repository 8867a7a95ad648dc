// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * Takes a relay's samples and both paths' gains, and gives the exact LLRs of the XOR of
 * the two nodes' coded bits. With `priors`, a third input takes an LLR for each, and the
 * output is the extrinsic.
 */
class ITERLINK_API relay_demapper : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<relay_demapper>;

    static sptr make(const two_way_link& link, double snr_db, bool priors = false);

    //! One sender's energy over N0.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
