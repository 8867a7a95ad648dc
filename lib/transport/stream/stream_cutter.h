// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/stream/stream_packet.h"

#include <deque>

namespace gr::iterlink {

//! Cuts a live input into blocks. Times are seconds on any steady clock.
class stream_cutter
{
public:
    //! A block is due when it is full, or `latency` after its first byte has come.
    stream_cutter(double latency, std::size_t queue_bytes)
        : d_latency(latency),
          d_queue_bytes(queue_bytes)
    {
    }

    //! How many plain bytes add_bytes() can take now.
    std::size_t room() const { return stream_chunk::most_bytes - d_plain.size(); }
    void add_bytes(byte_span bytes, double now);
    //! Returns false, and drops it, while `queue_bytes` of datagrams wait.
    bool add_datagram(byte_span datagram, double now);
    std::size_t queued_bytes() const { return d_queued_bytes; }

    //! When the next block is due, if anything waits.
    std::optional<double> next_due() const;
    /*!
     * The block that is due first. Plain bytes that are an MPEG transport stream are cut
     * between two of its packets. Once the input has `ended`, the last block is marked.
     */
    stream_chunk cut(double now, bool ended);

private:
    struct open_block {
        byte_string data;
        double due;
    };

    std::size_t plain_bytes_to_cut();

    double d_latency;
    std::size_t d_queue_bytes;
    std::size_t d_queued_bytes = 0;
    byte_string d_plain;
    double d_plain_due = 0;
    bool d_is_transport_stream = false; //!< as the last block showed
    std::deque<open_block> d_datagram_blocks;
};

} // namespace gr::iterlink
