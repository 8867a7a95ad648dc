// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/fourier.h"

#include <optional>
#include <vector>

namespace gr::iterlink {

/*!
 * Removes DC and steady tones from one antenna's samples, whatever their level. Values
 * that are not numbers become zeros.
 *
 * It looks for lines in the spectrum of overlapping blocks. In each block it fits
 * a exp(j 2 pi f n) to every line by weighted least squares, and subtracts the fits under
 * Hann windows that add up to 1. So it follows a tone's drift and phase noise. Each tone
 * takes about 0.2% of a burst's power with it, and without one only the mean is changed.
 */
class tone_canceller
{
public:
    //! Appends to `out`, which lags the input by up to one block.
    void add(std::span<const sample> in, std::vector<sample>& out);
    //! Appends what is still held, at the end of the stream.
    void finish(std::vector<sample>& out);

    //! A longer block follows phase noise worse, and a shorter one takes more signal.
    static constexpr std::size_t block = 2048;

private:
    void cancel(std::span<const sample> samples, std::vector<sample>& out);
    bool fit_tones(std::span<const sample> samples);
    void window_residual(std::span<const sample> samples);
    void fit_tone(double frequency);
    void fit_drifting_dc();
    void fit_image(std::span<const sample> samples);
    std::optional<double> strongest_line();

    //! So many samples go through all steps while they are in the cache.
    std::vector<sample> d_held = std::vector<sample>(4 * block);
    std::size_t d_count = 0; //!< of the samples in d_held
    //! The current block's DC and tones.
    std::vector<sample> d_interference = std::vector<sample>(block);
    //! The same of the block before, where the two overlap.
    std::vector<sample> d_earlier;
    std::vector<sample> d_residual = std::vector<sample>(block);
    std::vector<sample> d_tone = std::vector<sample>(block);
    spectrum d_spectrum = spectrum(block);
    std::complex<double> d_image_correlation = 0;
    double d_image_energy = 0;
    sample d_dc = 0;
    int d_dc_hops = 0; //!< how many hops d_dc is the mean of
    int d_hops_to_search = 0;
};

} // namespace gr::iterlink
