// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/channel/impairments.h>

namespace gr::iterlink {

//! Simulates two radios and the channel between them, for a stream of bursts. Each input
//! is a transmit antenna, and each output a receive antenna.
class ITERLINK_API radio_channel : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<radio_channel>;

    /*!
     * \param config The impairments.
     * \param tx_antennas The number of inputs, 1 to limits::antennas.
     * \param rx_antennas The number of outputs, 1 to limits::antennas.
     * \param seed Selects the noise, the fading and the bursts that are lost or repeated.
     */
    static sptr make(const impairment_config& config,
                     int tx_antennas,
                     int rx_antennas = 1,
                     std::uint64_t seed = 0);

    //! Sets Es/N0 of a burst's symbols in dB, at least -200.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
