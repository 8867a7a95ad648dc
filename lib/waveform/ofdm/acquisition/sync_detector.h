// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/acquisition/symbol_reader.h"

#include <deque>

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

    //! Goes on to the time `until`, and appends the peaks of |P|.
    void
    examine(const sample_store& store, std::int64_t until, std::deque<repetition>& found);
    //! Goes on to that time without looking.
    void skip(std::int64_t until);

private:
    sample correlate(const sample_store& store);

    std::vector<spectrum> d_earlier; //!< each antenna's phases in the last period
    spectrum d_phases;
    spectrum d_terms; //!< of P, summed over the antennas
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

//! Tries whole numbers of subcarriers as the rest of the frequency offset, the smallest
//! first, plain and then inverted. It keeps that with the sharpest delay profile.
sync_estimate identify(const sample_store& store, const repetition& found);

} // namespace gr::iterlink::ofdm
