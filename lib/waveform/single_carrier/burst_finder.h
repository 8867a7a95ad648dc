// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/symbol_clock.h"
#include "waveform/single_carrier/preamble_detector.h"

#include <deque>

namespace gr::iterlink {

//! A burst's payload, a sample a symbol, without DC or carrier offset and at a mean power
//! of 1.
struct found_burst {
    burst_header header{};
    std::string description{};
    antenna_symbols payload{};
    double snr_db = 0;         //!< of one antenna, over the marker
    double carrier_offset = 0; //!< in cycles a symbol
    double clock_ppm = 0;
};

struct finder_counts {
    std::int64_t bursts = 0;
    std::int64_t newer = 0;  //!< of a later version of the format
    std::int64_t absurd = 0; //!< with a sound CRC, but values past the limits
};

/*!
 * Finds the bursts in a stream. It keeps one burst's length of the past, so that the
 * trailing marker can stand in for a leading one that faded, or that an overflow cut off.
 */
class burst_finder
{
public:
    explicit burst_finder(std::size_t antennas);

    std::vector<found_burst> add(antenna_inputs samples);
    //! Gives what the end of the stream leaves of the last bursts.
    std::vector<found_burst> finish();

    const finder_counts& counts() const { return d_counts; }

private:
    struct marker {
        sync_candidate sync;
        std::optional<found_burst> read{}; //!< all but description and payload
    };

    double end() const { return static_cast<double>(d_first + std::ssize(d_samples[0])); }
    std::vector<found_burst> advance(bool ended);
    void forget_the_past();
    antenna_symbols
    symbols_at(const symbol_clock& clock, int first, int count, double carrier) const;
    std::optional<found_burst> read_header(const sync_candidate& sync);
    bool read_rest(const sync_candidate& sync, found_burst& burst);

    sync_detector d_detector;
    antenna_symbols d_samples;
    std::vector<sample> d_tones;
    std::int64_t d_first = 0;   //!< the time of the first sample and tone that are kept
    std::size_t d_examined = 0; //!< of the samples that are kept
    std::deque<marker> d_markers;
    double d_spent_marker = -1e9; //!< the time of the trailing marker of the last burst
    finder_counts d_counts;
};

} // namespace gr::iterlink
