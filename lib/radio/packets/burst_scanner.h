// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/burst_counter.h"
#include "waveform/waveform.h"

namespace gr::iterlink {

/*!
 * Finds and counts the bursts in a stream that may pause.
 *
 * A detector needs a few thousand samples behind a burst. A radio always gives them, but
 * a pipe or a simulation may give nothing until the next burst. So this keeps the samples
 * since the last burst, and peek() lets a second detector see them as if they ended
 * there.
 */
class burst_scanner
{
public:
    explicit burst_scanner(int rx_antennas);

    //! A burst that peek() has given comes again here, as a `second_reading`.
    std::vector<received_burst> add(antenna_inputs samples);
    std::vector<received_burst> finish();

    //! The complete bursts that add() has not given yet.
    std::vector<received_burst> peek();
    //! How many samples peek() would have to search, or 0 if none is new to it.
    std::size_t samples_to_peek() const { return d_is_peeked ? 0 : d_tail[0].size(); }
    //! For a stream that is known never to pause.
    void stop_peeking();

    std::int64_t samples() const { return d_samples; }
    const burst_counter& counter() const { return d_counter; }
    skipped_headers skipped() const { return d_detector->skipped(); }

private:
    std::vector<received_burst> counted(std::vector<received_burst> bursts);
    void discard_tail_before(double time);

    std::unique_ptr<burst_detector> d_detector;
    burst_counter d_counter;
    std::int64_t d_samples = 0;
    antenna_symbols d_tail; //!< it ends with the newest sample
    bool d_keeps_tail = true;
    bool d_is_peeked = true;
    double d_peeked_until = 0; //!< the end of the last burst that peek() gave
};

} // namespace gr::iterlink
