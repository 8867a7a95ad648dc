// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/search/joint_search.h"
#include "waveform/search/sample_cleaner.h"

namespace gr::iterlink {

//! Cleans the samples, and searches them for the bursts of several waveforms.
class detector_bank final : public burst_detector
{
public:
    detector_bank(std::size_t antennas, std::span<const waveform* const> waveforms)
        : d_search(antennas, waveforms),
          d_cleaner(antennas)
    {
    }

    std::vector<received_burst> add(antenna_inputs samples) override;
    std::vector<received_burst> finish() override;
    skipped_headers skipped() const override { return d_search.skipped(); }

private:
    joint_search d_search;
    sample_cleaner d_cleaner;
    antenna_symbols d_cleaned;
};

//! Empties the cleaned samples, which may be the stream's last, into a search.
std::vector<received_burst>
search_in(joint_search& search, antenna_symbols& cleaned, bool ends);

} // namespace gr::iterlink
