// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/acquisition/sync_detector.h"
#include "waveform/ofdm/header.h"

//! From a sync word that has been found to its header, and from that to the whole burst.
namespace gr::iterlink::ofdm {

struct header_reading {
    double time; //!< at which its sync word starts, in samples
    header fields;
    carrier undo;
};

//! Behind a sync word that starts at `time`. Gives nothing if the header's CRC fails.
std::optional<header_reading>
read_header_at(const sample_store& store, double time, const carrier& undo);

//! The same, at each time at which that sync word may start.
std::optional<header_reading> read_header(const sample_store& store,
                                          const repetition& found,
                                          const sync_estimate& sync);

//! What the sync word alone tells of the signal.
signal_quality quality_of_sync(const sample_store& store,
                               const repetition& found,
                               const sync_estimate& sync);

/*!
 * Takes the payload's subcarriers, with each antenna at its own mean delay and scaled to
 * the same noise. Gives nothing if the link's description cannot be read.
 */
std::optional<received_burst> extract_burst(const sample_store& heard_samples,
                                            const header_reading& found);

} // namespace gr::iterlink::ofdm
