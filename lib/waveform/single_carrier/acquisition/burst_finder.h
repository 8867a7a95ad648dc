// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/search/waveform_finder.h"
#include "waveform/single_carrier/acquisition/burst_extraction.h"

#include <deque>
#include <optional>

namespace gr::iterlink::single_carrier {

/*!
 * Finds bursts by their preambles, reads their headers, and takes their payloads at one
 * sample a symbol. It keeps the longest burst's worth of past samples, so that the
 * postamble can stand in for a preamble that faded or that an overflow cut off.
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
    //! One preamble or postamble. In multipath, each echo makes a candidate of its own.
    struct arrival {
        double time; //!< of the earliest candidate
        std::vector<preamble_candidate> paths{};
        std::optional<header_reading> reading{};
    };

    void examine_stride(bool searches);
    std::optional<header_reading> read_new_header(arrival& next);

    preamble_detector d_detector;
    sample_history d_history;
    std::int64_t d_examined = 0; //!< the time up to which d_detector has gone
    antenna_symbols d_spares;
    std::deque<arrival> d_arrivals;
    std::vector<double> d_postamble_times; //!< of the last burst that was read
    skipped_headers d_skipped;
};

} // namespace gr::iterlink::single_carrier
