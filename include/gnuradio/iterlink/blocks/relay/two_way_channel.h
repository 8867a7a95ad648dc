// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

//! The uplink of a two-way relay: first + gain exp(j phase) second + noise. The second
//! output has both nodes' channel coefficients for each sample.
class ITERLINK_API two_way_channel : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<two_way_channel>;

    /*!
     * \param snr_db As for set_snr_db().
     * \param gain The amplitude of the second node's channel coefficient, 0 to 100.
     * \param phase Its phase in radians, -7 to 7.
     * \param seed Selects the noise sequence.
     */
    static sptr
    make(double snr_db, double gain = 1.0, double phase = 0.0, std::uint64_t seed = 0);

    //! Sets the SNR in dB, at least -200: one sender's symbol energy over N0.
    virtual void set_snr_db(double snr_db) = 0;
    //! Sets the second node's channel coefficient, with the units and ranges of make().
    virtual void set_path(double gain, double phase) = 0;
};

} // namespace gr::iterlink
