// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/fourier.h"
#include "waveform/ofdm/grid.h"
#include "waveform/search/sample_store.h"

namespace gr::iterlink::ofdm {

//! How to undo what the two radios' oscillators and wiring did to a burst.
struct carrier {
    double frequency = 0; //!< the offset, in cycles a sample
    bool inverted = false;
    double drift = 0;  //!< of the frequency, in cycles a sample squared
    double anchor = 0; //!< the time at which the offset is `frequency`
};

//! As sample_store::read(), with the carrier undone.
void read_samples(const sample_store& store,
                  std::size_t antenna,
                  std::int64_t time,
                  const carrier& undo,
                  std::span<sample> out);

/*!
 * Appends the used subcarriers of the symbol whose period starts at `time`. The transform
 * starts `early` samples before that, inside the cyclic prefix.
 */
void demodulate_symbol(const sample_store& store,
                       std::size_t antenna,
                       const numerology& size,
                       double time,
                       double early,
                       const carrier& undo,
                       std::vector<sample>& out);

} // namespace gr::iterlink::ofdm
