// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/fourier.h"
#include "waveform/single_carrier/burst_format.h"

namespace gr::iterlink::single_carrier {

struct preamble_candidate {
    double time = 0; //!< of the first symbol, in samples from the start of the stream
    double frequency_offset = 0; //!< in cycles a symbol
    float strength = 0;          //!< the height of the correlation's peak
};

/*!
 * Finds the sync word of preambles and postambles by differential correlation. With r the
 * matched filter's output and c the training sequence, it looks for peaks of
 *
 *     | sum over k of phase(r[n + k] conj(r[n + k - 1])) conj(c[k]) c[k - 1] |,
 *
 * where phase(z) = z / |z|. Only phase differences count, so level, frequency offset and
 * fading do not matter, and the false-alarm rate does not depend on the noise level. The
 * angle of a peak is the frequency offset.
 *
 * It also makes the timing estimates of Oerder and Meyr, "Digital Filter and Square
 * Timing Recovery": the line at the symbol rate in the spectrum of |r|^2.
 */
class preamble_detector
{
public:
    //! The samples that one timing estimate, and one estimate of DC, come from.
    static constexpr int timing_samples = 256;
    //! The samples of each antenna that examine() takes.
    static constexpr std::size_t stride = 3072;

    explicit preamble_detector(std::size_t antennas);

    /*!
     * Appends any candidates, a few strides after their time. It also appends timing
     * estimates. The angle of estimate i, over pi, is the time of a symbol modulo two
     * samples, as measured from sample i timing_samples on.
     */
    void examine(antenna_inputs stretch,
                 std::vector<preamble_candidate>& candidates,
                 std::vector<sample>& timing);

private:
    void
    match(std::size_t antenna, std::span<const sample> samples, std::span<sample> timing);
    void correlate();
    void find_peaks(std::vector<preamble_candidate>& candidates);

    // These hold one stride, behind as much of the one before as the next stage needs.
    antenna_symbols d_centred;
    antenna_symbols d_matched;
    spectrum d_differences;

    spectrum d_correlation;
    spectrum d_response;
    std::int64_t d_position = 0;
};

} // namespace gr::iterlink::single_carrier
