// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/acquisition/path_search.h"
#include "waveform/ofdm/acquisition/symbol_reader.h"

namespace gr::iterlink::ofdm {

//! When a payload's symbols arrive, in samples.
struct payload_clock {
    double anchor_time = 0;   //!< of the preamble or the postamble that was read
    double payload_start = 0; //!< from there, at the sender's clock
    double drift = 0;         //!< the share by which the receiver's clock is fast

    double time_of(double sample_index) const
    {
        return anchor_time + (payload_start + sample_index) * (1 + drift);
    }
};

/*!
 * Refines the clock's drift and the frequency offset from the cyclic prefixes, which
 * needs no pilots. The product r[n + N] conj(r[n]) has a mean only inside a prefix. This
 * tries each drift for the one that keeps the prefixes where `paths` put them, and takes
 * the frequency from the angle of their sum, and its drift from how that angle turns. A
 * short payload changes none of them.
 */
void follow_prefixes(const sample_store& store,
                     std::size_t antenna,
                     const grid& payload,
                     const sounding& paths,
                     payload_clock& clock,
                     carrier& undo);

} // namespace gr::iterlink::ofdm
