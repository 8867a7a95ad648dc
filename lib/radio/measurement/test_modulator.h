// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/measurement/test_frames.h"
#include "waveform/waveform.h"

#include <gnuradio/iterlink/radio/air_link.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

//! Makes the test bursts of a link, or of both nodes of a relay's uplink. It is
//! immutable.
class ITERLINK_API test_modulator
{
public:
    explicit test_modulator(const air_link& link);
    explicit test_modulator(const two_way_link& link);

    int tx_antennas() const { return d_layout.tx_antennas; }
    int frames() const { return d_frames; }
    //! As signal_quality::signal_level, through a channel with a gain of 1.
    double level() const { return d_level; }
    //! With the silence at both ends.
    int burst_samples() const { return d_burst_samples; }

    //! Each antenna's samples. The arguments are those of a test_header.
    antenna_symbols
    burst(std::uint16_t sender, std::uint32_t serial, std::uint32_t total) const;

private:
    int measure_burst() const;

    modem d_modem;
    waveform::sptr d_waveform;
    double d_level;
    burst_label d_link;
    frame_layout d_layout = frame_layout::of(d_modem);
    int d_frames;
    int d_burst_samples = measure_burst();
};

} // namespace gr::iterlink
