// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/acquisition/burst_extraction.h"
#include "waveform/search/waveform_finder.h"

#include <deque>

namespace gr::iterlink::ofdm {

/*!
 * Finds OFDM bursts of any numerology. It keeps the longest burst's worth of past
 * samples, so that a postamble can stand in for a preamble that faded or that an overflow
 * cut off.
 */
class burst_finder final : public waveform_finder
{
public:
    explicit burst_finder(const sample_store& store);

    void advance(std::int64_t until,
                 step_kind kind,
                 std::vector<received_burst>& found) override;
    std::optional<awaited_burst> awaited() const override;
    bool postamble_agrees() const override;
    std::int64_t oldest_needed() const override;
    skipped_headers skipped() const override { return d_skipped; }

private:
    std::optional<header_reading> read_new_header(const repetition& found);

    const sample_store& d_store;
    std::int64_t d_until = 0;
    sync_detector d_detector;
    std::deque<repetition> d_repetitions;
    std::optional<header_reading> d_waiting; //!< its burst has not yet ended
    std::int64_t d_waiting_until = 0;
    double d_last_header = -1e9;
    double d_last_postamble = -1e9; //!< where the last burst should have it
    skipped_headers d_skipped;
};

} // namespace gr::iterlink::ofdm
