// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/burst_format.h"
#include "waveform/fourier.h"

namespace gr::iterlink {

struct sync_candidate {
    double time = 0;    //!< of the first symbol, in samples from the start of the stream
    double carrier = 0; //!< in cycles a symbol
};

/*!
 * Looks for a marker's sync. It correlates only the phase steps from symbol to symbol, so
 * level, carrier offset and fading do not matter, and noise of any level gives as few
 * false alarms.
 */
class sync_detector
{
public:
    //! The samples that one timing tone, and one estimate of DC, come from.
    static constexpr int tone_samples = 256;

    //! Stretches of this many samples are what examine() takes.
    static constexpr std::size_t stride = 3072;

    explicit sync_detector(std::size_t antennas);

    /*!
     * Appends any candidates, some strides late. It also appends timing tones, whose
     * angle over pi is the time of a symbol, modulo two samples. Tone i is about the
     * samples from i tone_samples.
     */
    void examine(antenna_inputs stretch,
                 std::vector<sync_candidate>& candidates,
                 std::vector<sample>& tones);

private:
    void
    match(std::size_t antenna, std::span<const sample> samples, std::span<sample> tones);
    void correlate();
    void find_peaks(std::vector<sync_candidate>& candidates);

    // Each of these holds a stretch, behind as much of the one before as its next stage
    // needs.
    antenna_symbols d_centred;
    antenna_symbols d_matched;
    spectrum d_steps;
    spectrum d_correlation;
    spectrum d_response;
    std::int64_t d_position = 0;
};

} // namespace gr::iterlink
