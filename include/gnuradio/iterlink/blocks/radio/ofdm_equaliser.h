// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

/*!
 * Shows what the channel estimator makes of coherent OFDM bursts. It takes one output of
 * a burst_synchroniser, and skips all other bursts.
 *
 * Output 0 has the data symbols divided by their channel coefficients, for bursts from
 * one transmit antenna. Output 1 has a vector for each burst: the power response in dB
 * from the first transmit antenna, in mid-burst, from the lowest used subcarrier to the
 * highest.
 */
class ITERLINK_API ofdm_equaliser : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ofdm_equaliser>;

    //! \param points the length of that vector, 2 to 4096
    static sptr make(int points = 400);
};

} // namespace gr::iterlink
