// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Gives the PDUs in the bursts of any link on its port `pdus`: whole, once, and with a
 * valid CRC. It has an input for each antenna, at the sender's sample rate, and ends only
 * with them.
 *
 * A PDU's metadata has `snr_db`, `frequency_offset` in cycles a symbol, `passes`,
 * `sequence`, `sender`, `link` and `start`, the index of its burst's first sample. With a
 * known sample rate it has `frequency_offset_hz`, and `rx_time` if the source tags that.
 *
 * `stats` gives the fields of burst_synchroniser, and `link`, `bits_per_symbol`,
 * `frames`, `total_passes`, `decoded_bursts`, `damaged_bursts`, `dropped_bursts`,
 * `skipped_bursts`, `skip_cause`, `pdus`, `lost_pdus`, `repeated_pdus`, `newer_pdus` and
 * `foreign_pdus`. It has the taps of burst_decoder, and the port `bursts` of
 * burst_synchroniser.
 */
class ITERLINK_API pdu_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pdu_receiver>;

    /*!
     * \param rx_antennas The number of inputs, from 1 to limits::antennas.
     * \param sample_rate In samples per second, up to 1e9, or 0 for that of the source's
     *     tag `rx_rate`. Only the metadata uses it.
     * \param live Whether to drop whole bursts, rather than hold the input up, when the
     *     decoder cannot keep pace.
     * \param parameters The receiver's own choices, as for burst_decoder.
     * \param links The user's own links, as for burst_decoder.
     */
    static sptr make(int rx_antennas = 1,
                     double sample_rate = 0,
                     bool live = false,
                     const parameter_values& parameters = {},
                     const std::vector<air_link>& links = {});
};

} // namespace gr::iterlink
