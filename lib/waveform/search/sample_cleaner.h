// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/antenna_symbols.h"
#include "waveform/search/tone_canceller.h"

namespace gr::iterlink {

//! Frees every antenna's samples of DC, tones and values that are not numbers.
class sample_cleaner
{
public:
    explicit sample_cleaner(std::size_t antennas) : d_cancellers(antennas) {}

    std::size_t antennas() const { return d_cancellers.size(); }

    // Each appends to `cleaned`, which lags the input by up to one tone_canceller::block.
    void add(antenna_inputs samples, antenna_symbols& cleaned);
    void finish(antenna_symbols& cleaned);

private:
    std::vector<tone_canceller> d_cancellers;
};

} // namespace gr::iterlink
