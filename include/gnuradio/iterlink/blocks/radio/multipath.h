// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/multipath.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

//! A multipath_channel from each input to each output. It adds no noise.
class ITERLINK_API multipath : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<multipath>;

    /*!
     * \param profile The taps' delays and powers.
     * \param sample_rate In Hz, 1 to 1e10.
     * \param doppler_hz The largest shift of each tap, up to 1% of the sample rate.
     * \param tx_antennas The inputs, 1 to limits::antennas.
     * \param rx_antennas The outputs, likewise.
     * \param seed Of the taps' gains.
     */
    static sptr make(const multipath_profile& profile,
                     double sample_rate,
                     double doppler_hz = 0,
                     int tx_antennas = 1,
                     int rx_antennas = 1,
                     std::uint64_t seed = 0);
};

} // namespace gr::iterlink
