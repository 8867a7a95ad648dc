// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/burst_format.h"

#include <gnuradio/filter/fft_filter.h>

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

    explicit sync_detector(std::size_t antennas);

    //! Stretches of this many samples are what examine() takes.
    std::size_t stride() const { return d_stride; }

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
    void find_peaks(std::vector<sync_candidate>& candidates);

    std::vector<filter::kernel::fft_filter_ccf> d_matched_filters;
    filter::kernel::fft_filter_ccc d_correlator;
    std::size_t d_stride;
    std::vector<sample> d_centred;
    antenna_symbols d_matched; //!< behind the last symbol of the stretch before
    std::vector<sample> d_steps;
    std::vector<sample> d_correlation; //!< behind the last two of the stretch before
    std::int64_t d_position = 0;
};

} // namespace gr::iterlink
