// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/fourier.h"
#include "waveform/ofdm/grid.h"

namespace gr::iterlink::ofdm {

//! How to undo what the two radios' oscillators and wiring did to a burst.
struct carrier {
    double frequency = 0; //!< the offset, in cycles a sample
    bool inverted = false;
};

//! The latest samples of each antenna. Times count samples from the start of the stream.
class sample_store
{
public:
    explicit sample_store(std::size_t antennas) : d_samples(antennas) {}

    std::size_t antennas() const { return d_samples.size(); }
    std::int64_t end() const { return d_first + std::ssize(d_samples[0]); }

    void add(antenna_inputs samples);
    //! Forgets what is older, once that is worth the copying.
    void discard_before(std::int64_t time);

    //! Fills `out` from `time` on, with the carrier undone. What is not kept is zeros.
    void read(std::size_t antenna,
              std::int64_t time,
              const carrier& undo,
              std::span<sample> out) const;

    /*!
     * Appends the used subcarriers of the symbol whose period starts at `time`. The
     * transform starts `early` samples before that, inside the cyclic prefix.
     */
    void demodulate(std::size_t antenna,
                    const numerology& size,
                    double time,
                    double early,
                    const carrier& undo,
                    std::vector<sample>& out) const;

private:
    antenna_symbols d_samples;
    std::int64_t d_first = 0;
};

} // namespace gr::iterlink::ofdm
