// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/acquisition/preamble_detector.h"
#include "waveform/single_carrier/acquisition/sample_history.h"

#include <optional>

//! From a sync word that has been found to its header, and from that to the whole burst.
namespace gr::iterlink::single_carrier {

struct header_reading {
    double time; //!< of the sync word in front of it, in samples
    burst_header header;
    carrier_estimate carrier;
};

//! Gives nothing if the header's CRC fails.
std::optional<header_reading> read_header(const sample_history& history,
                                          const preamble_candidate& sync);

//! What the sync word alone tells of the signal.
signal_quality quality_of_sync(const sample_history& history,
                               const preamble_candidate& sync);

struct extracted_burst {
    received_burst burst;
    //! When its postamble starts at each antenna that received it, in samples.
    std::vector<double> postamble_times;
};

/*!
 * Aligns the antennas, scales each to the same noise, and takes the payload. Gives
 * nothing if neither copy of the link's description can be read.
 */
std::optional<extracted_burst> extract_burst(const sample_history& history,
                                             const header_reading& reading);

} // namespace gr::iterlink::single_carrier
