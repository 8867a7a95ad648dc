// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/ordered_jobs.h"
#include "blocks/sample_clock.h"
#include "radio/packets/burst_scanner.h"
#include "radio/packets/pdu_reader.h"
#include "transport/pdus/pdu_assembler.h"

namespace gr::iterlink {

struct heard_burst {
    pdu_burst_data decoded;
    bool damaged = false;
    std::vector<arrived_pdu> pdus{};
};

/*!
 * What the blocks that receive PDUs share: the way from their inputs, one for each
 * antenna, to PDUs. Bursts are decoded on several threads.
 *
 * The scheduler never calls a sink whose input is empty, and would end it without a last
 * call. So the newest sample is used but left unconsumed.
 */
class pdu_listener
{
public:
    //! If `live`, it drops bursts rather than hold the input up.
    pdu_listener(gr::block& owner,
                 pdu_service service,
                 double sample_rate,
                 bool live,
                 const parameter_values& parameters);

    void start();
    void stop() const { d_jobs.wait(); }
    //! If `owner_has_work`, the block is called even without new samples.
    void forecast(gr_vector_int& required, bool owner_has_work);
    //! Consumes the input, and gives the bursts that have been decoded since the last
    //! call.
    std::vector<heard_burst> listen(const gr_vector_int& available,
                                    const gr_vector_const_void_star& inputs);
    //! Whether the input has ended, and every burst has been given.
    bool has_ended() const { return d_has_ended; }
    //! Whether the last listen() took all the samples that were there.
    bool is_caught_up() const { return d_is_caught_up; }
    //! For an input that is known never to pause.
    void expect_no_pauses() { d_scanner.stop_peeking(); }

    std::int64_t samples() const { return d_scanner.samples(); }
    std::int64_t dropped_bursts() const { return d_dropped; }
    const sample_clock& clock() const { return d_clock; }
    //! The metadata of a PDU that came in this burst.
    pmt::pmt_t metadata_of(const pdu_burst_data& decoded) const;

    //! Whether the counts have changed since the last call.
    bool has_news();
    std::vector<message_field> fields() const;

private:
    bool should_peek() const;
    bool input_is_done(int port) const;
    void take_samples(int items, const gr_vector_const_void_star& inputs);
    void queue(std::vector<received_burst> bursts);
    void decode(std::chrono::milliseconds patience, std::vector<heard_burst>& heard);
    heard_burst check(pdu_burst_data decoded);

    gr::block& d_owner;
    bool d_live;
    sample_clock d_clock;
    burst_scanner d_scanner;
    std::deque<received_burst> d_waiting;
    std::size_t d_waiting_symbols = 0;
    ordered_jobs<pdu_reader, pdu_burst_data> d_jobs;
    pdu_assembler d_assembler;

    int d_held = 0; //!< samples that are used but not consumed: 0 or 1
    double d_last_input = 0;
    bool d_is_caught_up = true;
    bool d_has_ended = false;

    pdu_burst_data d_last; //!< the last burst that was decoded, without its data
    std::string d_skip_cause;
    std::int64_t d_frames = 0;
    std::int64_t d_passes = 0;
    std::int64_t d_decoded = 0;
    std::int64_t d_damaged = 0;
    std::int64_t d_skipped = 0;
    std::int64_t d_dropped = 0;
    std::int64_t d_events = 0; //!< a sum of counts, as has_news() saw it last
};

} // namespace gr::iterlink
