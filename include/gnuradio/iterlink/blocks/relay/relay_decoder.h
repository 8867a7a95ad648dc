// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * Takes a relay's samples and both nodes' channel coefficients. It iterates between
 * demapper and decoder, and gives the a posteriori LLRs of the XOR of the two nodes'
 * frames.
 *
 * After each frame, `stats` gives that frame's `passes` (iterations), and `frames` and
 * `total_passes` counted from the start.
 */
class ITERLINK_API relay_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<relay_decoder>;

    //! \param link The code and modulation that the nodes and the relay share.
    //! \param snr_db As for set_snr_db().
    static sptr make(const two_way_link& link, double snr_db);

    //! Sets the SNR in dB, at least -200: one sender's symbol energy over N0.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
