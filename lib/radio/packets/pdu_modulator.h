// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/packets/fitted_mode.h"
#include "transport/pdus/records.h"
#include "util/recent_cache.h"
#include "waveform/waveform.h"

#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

//! Turns the records of PDUs into bursts that are no longer than they need. One object
//! serves one thread.
class pdu_modulator
{
public:
    //! It keeps the modems that it used last. With a `sibling`, which must serve the same
    //! thread, the two share one such cache and its limit of memory.
    explicit pdu_modulator(const air_link& link, const pdu_modulator* sibling = nullptr);

    int tx_antennas() const { return d_tx_antennas; }
    //! The data bits of a time slot.
    double bits_per_slot() const;
    //! The most data bytes in a burst, by the link's `burst_symbols`.
    std::size_t room() const { return d_room; }
    //! The same for another limit of time slots. It is never under pdu_queue::least_room.
    std::size_t room_within(int slots) const;
    //! The data bytes of the shortest burst that holds so many.
    std::size_t filled(std::size_t bytes) const { return plan_for(bytes).bytes(); }

    //! Each antenna's samples. `number` is the burst's, and is taken modulo 256.
    antenna_symbols burst(byte_span data, std::int64_t number);

private:
    struct sized_modem {
        modem parts;
        std::size_t cost() const { return parts.code->coded_bits() + 4096; }
    };

    //! By the link's number and description, and the slots of a fitted frame.
    using modem_cache = recent_cache<std::tuple<int, std::string, int>, sized_modem>;

    frame_plan plan_for(std::size_t bytes) const;
    const modem& modem_for(const frame_plan& plan);

    std::shared_ptr<const link_declaration> d_link;
    settings d_chosen;
    waveform::sptr d_waveform;
    int d_tx_antennas;
    std::optional<fitted_mode> d_mode;
    burst_label d_label;
    frame_plan d_fixed_frame; //!< without a fitted mode
    std::shared_ptr<modem_cache> d_modems;
    std::size_t d_room = 0;
};

} // namespace gr::iterlink
