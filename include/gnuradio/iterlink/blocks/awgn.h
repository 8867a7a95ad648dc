// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

/*!
 * Adds independent complex white Gaussian noise to each antenna. The signal is assumed to
 * have an energy of 1 per time slot, so the noise variance is 1 / (bits_per_slot Eb/N0).
 * With 1 bit per slot, Eb/N0 is the SNR.
 */
class ITERLINK_API awgn : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<awgn>;

    /*!
     * \param ebn0_db Eb/N0 in dB, at least -200.
     * \param bits_per_slot The information bits per time slot, 1e-6 to 1e6.
     * \param antennas The number of inputs and of outputs, 1 to limits::antennas.
     * \param seed Selects the noise sequence.
     */
    static sptr make(double ebn0_db,
                     double bits_per_slot = 1.0,
                     int antennas = 1,
                     std::uint64_t seed = 0);

    //! Sets Eb/N0 in dB, at least -200.
    virtual void set_ebn0_db(double ebn0_db) = 0;
};

} // namespace gr::iterlink
