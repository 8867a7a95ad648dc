// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Sends the PDUs of its port `pdus`, of 0 to 65,535 bytes, as bursts with an output for
 * each antenna. A burst leaves as soon as there is a PDU, takes along those that wait,
 * and has the tag `burst_len` for a USRP sink. `tx_time` in a PDU's metadata starts a
 * burst at that time of the device. Connect the sink's `async_msgs` to have late bursts
 * counted.
 *
 * `stats` gives `pdus_taken`, `dropped_pdus`, `refused_messages`, `bursts_sent`,
 * `frame_bytes_sent`, `late_bursts`, `underflows` and `end_time`.
 */
class ITERLINK_API pdu_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pdu_transmitter>;

    /*!
     * \param link Any link, on either waveform.
     * \param sample_rate In samples per second, up to 1e9. Unless it is 0, every burst
     *     has a time, on a device whose clock has been set to the computer's. That is
     *     what starts several antennas together.
     * \param lead How long before it is due a burst is given, in seconds: 0 to 60.
     * \param continuous Whether silence fills the gaps between bursts, which then have no
     *     tags and no times. A `sample_rate` paces that silence by the computer's clock.
     * \param queue_bytes A PDU is dropped while so many bytes wait: 1 to 2^30.
     * \param length_tag If it is not empty, the block also has an input for a tagged
     * stream of bytes, whose packets start at this tag. Unlike messages, that input holds
     * a fast source up, so nothing is dropped. The block ends with it.
     */
    static sptr make(const air_link& link,
                     double sample_rate = 0,
                     double lead = 0.05,
                     bool continuous = false,
                     int queue_bytes = limits::queue_bytes,
                     const std::string& length_tag = {});
};

} // namespace gr::iterlink
