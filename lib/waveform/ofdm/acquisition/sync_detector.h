// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/acquisition/sample_store.h"

namespace gr::iterlink::ofdm {

//! Two periods in a row that look alike.
struct repetition {
    std::int64_t time = 0;  //!< at which the first starts
    sample correlation = 0; //!< over the detection threshold
};

/*!
 * Finds the sync word by its repetition, as Schmidl and Cox do in "Robust Frequency and
 * Timing Synchronization for OFDM", but subcarrier by subcarrier:
 *
 *     P = sum over k of phase(Y[m, k]) conj(phase(Y[m - 1, k])).
 *
 * Only phases count, so the level does not matter, and an interferer outweighs no more
 * than the subcarriers under it. The angle of P is the fine frequency offset.
 */
class sync_detector
{
public:
    explicit sync_detector(std::size_t antennas);

    //! Appends the peaks of |P| in the samples that have come since the last call.
    void examine(const sample_store& store, std::vector<repetition>& found);

private:
    sample correlate(const sample_store& store);

    std::vector<spectrum> d_earlier; //!< each antenna's phases in the last period
    spectrum d_phases;
    std::int64_t d_time = 0;
    repetition d_last{};
    float d_before_last = 0;
};

struct sync_estimate {
    carrier undo;
    //! The mean time at which a period of the sync word starts, modulo one period.
    double time = 0;
    //! How far the delay profile stands out. It is near 1 if this is no sync word of
    //! ours.
    double contrast = 0;
};

//! Tries every whole number of subcarriers as the rest of the frequency offset, plain and
//! inverted, and keeps that with the sharpest delay profile.
sync_estimate identify(const sample_store& store, const repetition& found);

} // namespace gr::iterlink::ofdm
