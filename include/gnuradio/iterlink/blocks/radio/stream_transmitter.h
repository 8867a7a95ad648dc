// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Sends a live stream with no return channel: the bytes of its optional input, and the
 * datagrams of its port `pdus`. It cuts them into blocks, and sends each as source and
 * repair packets, by the link's `redundancy`. Its outputs are those of pdu_transmitter.
 *
 * Bytes that come too fast are held up, and datagrams wait in a queue. It ends with its
 * input, and tells the receiver so.
 *
 * `stats` gives `bytes`, `blocks`, `queued_bytes`, `dropped_datagrams`, `bursts_sent`,
 * `frame_bytes_sent`, `late_bursts`, `underflows` and `end_time`.
 */
class ITERLINK_API stream_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<stream_transmitter>;

    /*!
     * \param link Any link, on either waveform, with a `redundancy` of at most 9.
     * \param latency How long a block stays open, in seconds: 0 to 60.
     * \param sample_rate As for pdu_transmitter.
     * \param lead As for pdu_transmitter.
     * \param continuous As for pdu_transmitter.
     * \param queue_bytes A datagram is dropped while so many bytes wait: 1 to 2^30.
     */
    static sptr make(const air_link& link,
                     double latency = 0.2,
                     double sample_rate = 0,
                     double lead = 0.05,
                     bool continuous = false,
                     int queue_bytes = limits::queue_bytes);
};

} // namespace gr::iterlink
