// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/channel/impairments.h>

namespace gr::iterlink {

/*!
 * Two radios and the air between them, for bursts. An input or an output is one antenna.
 */
class ITERLINK_API radio_channel : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<radio_channel>;

    static sptr make(const impairment_config& config,
                     int tx_antennas,
                     int rx_antennas = 1,
                     std::uint64_t seed = 0);

    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
