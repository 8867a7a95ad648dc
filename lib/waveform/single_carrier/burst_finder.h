// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/preamble_detector.h"
#include "waveform/single_carrier/symbol_clock.h"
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
    struct header_reading {
        double time; //!< of the sync word in front of it, in samples
        burst_header header;
        signal_quality quality;
    };

    //! One preamble or postamble. In multipath, each echo makes a candidate of its own.
    struct arrival {
        double time; //!< of the earliest candidate
        std::vector<preamble_candidate> paths{};
        std::optional<header_reading> reading{};
    };

    double end() const { return static_cast<double>(d_first + std::ssize(d_samples[0])); }
    void examine_new_samples();
    std::vector<received_burst> advance(bool ended);
    void discard_old_samples();
    antenna_symbols symbols_at(const symbol_clock& clock,
                               int first,
                               int count,
                               double frequency_offset) const;
    std::optional<header_reading> read_header(const preamble_candidate& sync) const;
    std::optional<header_reading> read_new_header(arrival& heard);
    std::optional<received_burst> read_burst(const header_reading& reading);

    preamble_detector d_detector;
    antenna_symbols d_samples;
    std::vector<sample> d_timing; //!< Oerder-Meyr estimates along d_samples
    std::int64_t d_first = 0;     //!< the time of the first sample that is kept
    std::size_t d_examined = 0;   //!< how many of the kept samples d_detector has had
    std::deque<arrival> d_arrivals;
    double d_last_postamble = -1e9; //!< the time at which the last burst should have it
    skipped_headers d_skipped;
};

} // namespace gr::iterlink::single_carrier
