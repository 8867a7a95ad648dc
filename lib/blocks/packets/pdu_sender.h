// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/station/burst_sender.h"
#include "radio/packets/pdu_modulator.h"
#include "transport/pdus/pdu_queue.h"

namespace gr::iterlink {

//! What the blocks that send PDUs share: a queue, and its way to their outputs as bursts.
//! It gives its owner the ports `async_msgs` and `stats`.
class pdu_sender
{
public:
    pdu_sender(gr::block& owner,
               const air_link& link,
               pdu_service service,
               double sample_rate,
               double lead,
               bool continuous);

    pdu_queue& queue() { return d_queue; }
    const pdu_modulator& modulator() const { return d_modulator; }
    bool is_idle() const { return d_queue.empty() && d_outlet.empty(); }
    bool is_continuous() const { return d_continuous; }

    //! Whether a continuous stream needs more samples.
    bool wants_silence() const;

    void start() { d_outlet.start(); }
    //! Returns the items that it has written.
    int write(int most_items, const gr_vector_void_star& outputs);

    //! Whether the counts have changed since the last call.
    bool has_news() { return std::exchange(d_has_news, false); }
    //! Publishes them with the owner's own.
    void report(std::vector<message_field> fields);

private:
    void put_burst();

    gr::block& d_owner;
    pdu_modulator d_modulator;
    pdu_queue d_queue;
    burst_sender d_outlet;
    bool d_continuous;
    //! Of a continuous stream whose rate is known, in steady_seconds().
    std::optional<burst_schedule> d_stream;
    std::int64_t d_data_bytes = 0;
    bool d_has_news = false;
};

} // namespace gr::iterlink
