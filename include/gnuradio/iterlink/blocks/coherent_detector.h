// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

/*!
 * Converts frames of samples to observations for a soft_demapper or a turbo_decoder,
 * given the channel state information. There is an input for each receive antenna, and
 * then one for the channel coefficients. An item of that input has, for each receive
 * antenna, the coefficient from each transmit antenna.
 */
class ITERLINK_API coherent_detector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<coherent_detector>;

    /*!
     * \param signal The constellation, with a coherent scheme.
     * \param frame_bits The coded bits in a frame: a multiple of signal.block_bits(), 1
     *     to limits::coded_bits.
     * \param snr_db As for set_snr_db().
     * \param rx_antennas 1 to limits::antennas.
     */
    static sptr make(const space_time_code& signal,
                     int frame_bits,
                     double snr_db,
                     int rx_antennas = 1);

    //! Sets 1 / N0 in dB, at least -200. N0 is on the scale of the channel coefficients.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
