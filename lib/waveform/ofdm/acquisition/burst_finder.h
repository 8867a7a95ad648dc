// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/acquisition/burst_extraction.h"
#include "waveform/waveform.h"

#include <deque>

namespace gr::iterlink::ofdm {

/*!
 * Finds OFDM bursts of any numerology. It keeps the longest burst's worth of past
 * samples, so that a postamble can stand in for a preamble that faded or that an overflow
 * cut off.
 */
class burst_finder final : public burst_detector
{
public:
    explicit burst_finder(std::size_t antennas);

    std::vector<received_burst> add(antenna_inputs samples) override;
    std::vector<received_burst> finish() override;
    skipped_headers skipped() const override { return d_skipped; }

private:
    std::vector<received_burst> advance(bool ended);
    std::optional<header_reading> read_new_header(const repetition& found);

    sample_store d_store;
    sync_detector d_detector;
    std::deque<repetition> d_repetitions;
    std::optional<header_reading> d_waiting; //!< its burst has not yet ended
    std::int64_t d_waiting_until = 0;
    double d_last_header = -1e9;
    double d_last_postamble = -1e9; //!< where the last burst should have it
    skipped_headers d_skipped;
};

} // namespace gr::iterlink::ofdm
