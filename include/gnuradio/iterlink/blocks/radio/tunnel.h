// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/air_link.h>

#include <optional>

namespace gr::iterlink {

/*!
 * One end of a full-duplex packet link, between a radio's source and its sink. PDUs of
 * its input port `pdus` leave the peer's output port `pdus` in their order. Lost ones are
 * sent again a bounded number of times, and those that find the short queue full are
 * dropped.
 *
 * The received samples are its clock, so they must never pause. It sends OFDM bursts with
 * the tag `burst_len`. With two antennas they have times too, from the source's
 * `rx_time`.
 * If the sink's `async_msgs` then tell of late bursts, it lengthens its lead for a while.
 *
 * Ten times a second, `stats` gives the fields that docs/tunnel.md lists.
 */
class ITERLINK_API tunnel : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<tunnel>;

    /*!
     * \param sample_rate In samples per second, 1e3 to 1e9, and the same at both ends.
     * \param antennas The number of inputs and of outputs: 1 or 2.
     * \param link A link with `waveform=ofdm` to send with. Without one, the modulation
     *     and the code rate follow what the peer reports.
     * \param lead How long before it is due a timed burst or a continuous stream is
     *     given, in seconds: 0 to 1.
     * \param continuous Whether silence fills the gaps between bursts, which then have no
     *     tags. That is for radios without bursts.
     * \param parameters `subcarriers` and `cyclic_prefix`, if there is no `link`.
     */
    static sptr make(double sample_rate,
                     int antennas = 1,
                     const std::optional<air_link>& link = std::nullopt,
                     double lead = 0.01,
                     bool continuous = false,
                     const parameter_values& parameters = {});
};

} // namespace gr::iterlink
