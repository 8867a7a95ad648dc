// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/burst.h"

#include <optional>

//! Evidence of why no file came from some samples. It takes up to a few seconds.
namespace gr::iterlink {

struct converter_use {
    double peak = 0;          //!< the largest I or Q
    double clipped_share = 0; //!< of the I and Q values, at either end of their range
    double steps = 0;         //!< the peak over the smallest value that is not 0
    bool has_numbers = false; //!< whether any sample is finite
};

converter_use converter_use_of(std::span<const sample> samples);

struct signal_band {
    double frequency = 0;   //!< of its centre, in cycles a sample
    double symbol_rate = 0; //!< in symbols a sample
};

//! The kinds of signal that a survey tells apart, from the least telling to the most.
enum class sighting_kind {
    energy,    //!< it stands out of the noise, and nothing more is known
    symbols,   //!< its envelope has a line at a symbol rate
    preambles, //!< it has our sync word, but no header could be read
    bursts,    //!< a header was read
};

struct signal_sighting {
    sighting_kind kind = sighting_kind::energy;
    signal_band band{};
    //! From the preamble if there is one. Otherwise it has only the spectrum's SNR.
    signal_quality quality{};
    //! The band's level over the floor beside it. No distortion of the signal lowers it.
    double spectral_snr_db = 0;
};

/*!
 * Looks for our bursts in the `expected` band, and then at any frequency and symbol rate.
 * It returns the most telling signal, and among equals the nearest to the expected one.
 *
 * Signals are humps in the power spectrum. A hump's symbol rate is the line in the
 * spectrum of its squared envelope. Each guess is resampled and given to the detector of
 * bursts, so that a sighting of bursts is certain.
 */
std::optional<signal_sighting> find_signal(std::span<const sample> samples,
                                           const signal_band& expected);

} // namespace gr::iterlink
