// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/fourier.h"
#include "waveform/search/sample_store.h"
#include "waveform/single_carrier/burst_format.h"

#include <array>

namespace gr::iterlink::single_carrier {

struct preamble_candidate {
    double time = 0; //!< of the first symbol, in samples from the start of the stream
    double frequency_offset = 0; //!< in cycles a symbol
    float strength = 0;          //!< the peak's height over the detection threshold
    bool inverted = false;       //!< whether it matched the sync word's complex conjugate
};

/*!
 * Finds the sync word of preambles and postambles by differential correlation. With r the
 * matched filter's output and c the training sequence, it looks for peaks of
 *
 *     | sum over k of phase(r[n + k] conj(r[n + k - 1])) conj(c[k]) c[k - 1] |,
 *
 * where phase(z) = z / |z|. Only phase differences count, so level, frequency offset and
 * fading do not matter, and the false-alarm rate does not depend on the noise level. The
 * angle of a peak is the frequency offset. Antennas are brought to one power and then
 * added. A second correlation, with c conjugated, finds an inverted spectrum.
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
     * Appends any candidates, a few strides after their time. It also appends each
     * antenna's timing estimates. The angle of estimate i, over pi, is the time of a
     * symbol modulo two samples, as measured from sample i timing_samples on.
     */
    void examine(antenna_inputs stretch,
                 std::vector<preamble_candidate>& candidates,
                 antenna_symbols& timing);

    //! The same without the search.
    void estimate_timing(antenna_inputs stretch, antenna_symbols& timing);
    //! Passes over a stride, whose timing estimates are zeros.
    void skip(antenna_symbols& timing);

    //! The sync words that lie within the stride from `time` on.
    static std::vector<preamble_candidate>
    search_once(const sample_store& store, std::int64_t time, bool inverted);

    //! Saves the search for the other kind of spectrum until that time, in samples.
    void expect(bool inverted, std::int64_t until)
    {
        d_expect_inverted = inverted;
        d_expect_until = until;
    }

private:
    void
    match(std::size_t antenna, std::span<const sample> samples, std::span<sample> timing);
    float
    filter_antenna(antenna_inputs stretch, std::size_t antenna, antenna_symbols& timing);
    void pass_stride();
    float weight_of(std::size_t antenna);
    void transform_phases();
    void find_peaks(bool inverted, std::vector<preamble_candidate>& candidates);

    // These hold one stride, behind as much of the one before as the next stage needs.
    antenna_symbols d_centred;
    antenna_symbols d_matched;
    spectrum d_differences;

    std::vector<float> d_powers; //!< of each antenna, lately
    spectrum d_transform;
    spectrum d_correlation;
    std::int64_t d_position = 0;
    bool d_expect_inverted = false;
    std::int64_t d_expect_until = -1;
};

} // namespace gr::iterlink::single_carrier
