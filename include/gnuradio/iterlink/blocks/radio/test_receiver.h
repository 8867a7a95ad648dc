// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Decodes the bursts of a test_transmitter, of any link, and counts their errors. It has
 * an input for each antenna, at the sender's sample rate, and the taps of burst_decoder.
 *
 * `stats` gives the totals so far, which docs/measuring.md lists: among them `bursts`,
 * `lost_bursts`, `bits`, `bit_errors`, `ber`, `frames`, `frame_errors`, `fer`, `raw_ber`,
 * `snr_db`, `ebn0_db` and `evm`. A lost burst counts in `fer`, and `ber` is over the
 * bursts that were found. A figure is left out until something has been counted for it.
 * When the link or the waveform changes, the counts start again.
 */
class ITERLINK_API test_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<test_receiver>;

    /*!
     * \param rx_antennas the number of inputs, from 1 to limits::antennas
     * \param live whether to drop whole bursts, rather than hold the input up, when the
     *     decoder cannot keep pace; they count as `dropped_bursts`, and not as lost
     * \param parameters the receiver's own choices, as for burst_decoder
     * \param links the user's own links, as for burst_decoder
     * \param ends_with_test whether it ends with a sender's last burst, or only with its
     *     input
     */
    static sptr make(int rx_antennas = 1,
                     bool live = false,
                     const parameter_values& parameters = {},
                     const std::vector<air_link>& links = {},
                     bool ends_with_test = false);
};

} // namespace gr::iterlink
