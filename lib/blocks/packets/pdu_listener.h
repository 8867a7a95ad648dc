// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/station/burst_listener.h"
#include "radio/packets/pdu_reader.h"
#include "transport/pdus/pdu_assembler.h"

namespace gr::iterlink {

struct heard_burst {
    pdu_burst_data decoded;
    bool damaged = false;
    std::vector<arrived_pdu> pdus{};
};

//! What the blocks that receive PDUs share: the way from their inputs to PDUs.
class pdu_listener : public burst_listener<pdu_burst_data, read_pdus>
{
public:
    pdu_listener(gr::block& owner,
                 pdu_service service,
                 double sample_rate,
                 bool live,
                 const receiver_setup& setup);

    //! Consumes the input, and gives the bursts that have been decoded since the last
    //! call.
    std::vector<heard_burst> hear(const gr_vector_int& available,
                                  const gr_vector_const_void_star& inputs);
    //! The metadata of a PDU that came in this burst.
    pmt::pmt_t metadata_of(const pdu_burst_data& decoded) const;

    //! Whether the counts have changed since the last call.
    bool has_news();
    std::vector<message_field> fields() const;

private:
    heard_burst check(pdu_burst_data decoded);

    pdu_assembler d_assembler;
    pdu_burst_data d_last; //!< the last burst that was decoded, without its data
    std::string d_skip_cause;
    std::int64_t d_frames = 0;
    std::int64_t d_passes = 0;
    std::int64_t d_decoded = 0;
    std::int64_t d_damaged = 0;
    std::int64_t d_skipped = 0;
    std::int64_t d_events = 0; //!< a sum of counts, as has_news() saw it last
};

} // namespace gr::iterlink
