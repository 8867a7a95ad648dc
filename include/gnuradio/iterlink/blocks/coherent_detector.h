// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

/*!
 * Turns frames of samples into observations for a soft_demapper or a turbo_decoder, given
 * the channel. There is an input for each antenna, and then one for the gains. An item of
 * that has, for each receive antenna, the gain from each transmit antenna.
 */
class ITERLINK_API coherent_detector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<coherent_detector>;

    static sptr make(const space_time_code& signal,
                     int frame_bits,
                     double snr_db,
                     int rx_antennas = 1);

    //! The SNR is 1 / N0, on the scale of the gains.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
