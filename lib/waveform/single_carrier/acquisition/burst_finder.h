// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/acquisition/burst_extraction.h"
#include "waveform/waveform.h"

#include <deque>
#include <optional>

namespace gr::iterlink::single_carrier {

/*!
 * Finds bursts by their preambles, reads their headers, and takes their payloads at one
 * sample a symbol. It keeps the longest burst's worth of past samples, so that the
 * postamble can stand in for a preamble that faded or that an overflow cut off.
 */
class burst_finder final : public burst_detector
{
public:
    explicit burst_finder(std::size_t antennas);

    std::vector<received_burst> add(antenna_inputs samples) override;
    std::vector<received_burst> finish() override;
    skipped_headers skipped() const override { return d_skipped; }

private:
    //! One preamble or postamble. In multipath, each echo makes a candidate of its own.
    struct arrival {
        double time; //!< of the earliest candidate
        std::vector<preamble_candidate> paths{};
        std::optional<header_reading> reading{};
    };

    void examine_new_samples();
    std::vector<received_burst> advance(bool ended);
    void discard_old_samples();
    std::optional<header_reading> read_new_header(arrival& next);

    preamble_detector d_detector;
    sample_history d_history;
    std::size_t d_examined = 0; //!< how many of the kept samples d_detector has had
    std::deque<arrival> d_arrivals;
    std::vector<double> d_postamble_times; //!< of the last burst that was read
    skipped_headers d_skipped;
};

} // namespace gr::iterlink::single_carrier
