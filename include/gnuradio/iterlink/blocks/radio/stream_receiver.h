// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Receives the stream of a stream_transmitter, from whatever moment it starts to listen.
 * Each block leaves as soon as it has been verified, and a lost one is skipped. It
 * follows one sender, and turns to a new one only when that has ended or fallen silent.
 *
 * The optional output gives the bytes. The port `pdus` gives the same as datagrams: those
 * that were sent, or else pieces of up to 1,316 bytes.
 *
 * `stats` gives the fields of pdu_receiver, and `bytes`, `blocks`, `first_block`,
 * `lost_blocks`, `cut_streams`, `unusable_packets`, `sender`, `other_sender`,
 * `other_packets` and `ended`. A sender is -1 while there is none. It has the taps of
 * pdu_receiver too.
 */
class ITERLINK_API stream_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<stream_receiver>;

    /*!
     * \param rx_antennas The number of inputs, from 1 to limits::antennas.
     * \param live As for pdu_receiver.
     * \param parameters The receiver's own choices, as for burst_decoder.
     * \param ends_with_stream Whether it ends with the sender's input, or waits for the
     *     next stream.
     * \param links The user's own links, as for burst_decoder.
     */
    static sptr make(int rx_antennas = 1,
                     bool live = false,
                     const parameter_values& parameters = {},
                     bool ends_with_stream = false,
                     const std::vector<air_link>& links = {});
};

} // namespace gr::iterlink
