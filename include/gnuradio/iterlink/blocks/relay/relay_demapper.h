// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

//! Takes a relay's samples and both nodes' channel coefficients, and gives the exact LLRs
//! of the XOR of the two nodes' coded bits.
class ITERLINK_API relay_demapper : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<relay_demapper>;

    /*!
     * \param link The code and modulation that the nodes and the relay share.
     * \param snr_db As for set_snr_db().
     * \param priors Adds a third input with an a priori LLR for each bit. The output is
     *     then the extrinsic LLR.
     */
    static sptr make(const two_way_link& link, double snr_db, bool priors = false);

    //! Sets the SNR in dB, at least -200: one sender's symbol energy over N0.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
