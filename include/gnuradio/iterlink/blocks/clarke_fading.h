// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

/*!
 * Flat Rayleigh fading with Clarke's spectrum, on an independent path of mean power 1
 * from each input to each output. `doppler` is the largest shift, in cycles a sample.
 */
class ITERLINK_API clarke_fading : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<clarke_fading>;

    static sptr
    make(int tx_antennas, int rx_antennas, double doppler, std::uint64_t seed = 0);

    virtual void set_doppler(double doppler) = 0;
};

} // namespace gr::iterlink
