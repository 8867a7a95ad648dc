// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/tone_canceller.h"
#include "waveform/waveform.h"

namespace gr::iterlink {

//! Frees the samples of DC, tones and values that are not numbers, and gives them to the
//! detectors of several waveforms.
class detector_bank final : public burst_detector
{
public:
    detector_bank(std::size_t antennas,
                  std::vector<std::unique_ptr<burst_detector>> detectors);

    std::vector<received_burst> add(antenna_inputs samples) override;
    std::vector<received_burst> finish() override;
    skipped_headers skipped() const override;

private:
    std::vector<received_burst> pass_on(bool ended);

    std::vector<tone_canceller> d_cancellers;
    std::vector<std::unique_ptr<burst_detector>> d_detectors;
    std::vector<sample> d_sanitised;
    antenna_symbols d_cleaned;
};

} // namespace gr::iterlink
