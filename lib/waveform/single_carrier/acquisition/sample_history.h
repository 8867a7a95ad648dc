// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/search/levelled_samples.h"
#include "waveform/single_carrier/acquisition/symbol_clock.h"

namespace gr::iterlink::single_carrier {

//! How to undo what the two radios' oscillators and wiring did to a burst.
struct carrier_estimate {
    double frequency_offset = 0; //!< in cycles a symbol
    bool inverted = false;
};

//! The latest samples of each antenna, and the timing estimates along them.
struct sample_history {
    explicit sample_history(const sample_store& samples)
        : store(samples),
          timing(samples.antennas())
    {
    }

    std::size_t antennas() const { return store.antennas(); }

    //! The matched filter's output for `count` symbols from `first_symbol`, without DC.
    //! What is not kept counts as zeros.
    std::vector<sample> symbols_at(std::size_t antenna,
                                   const symbol_clock& clock,
                                   int first_symbol,
                                   int count,
                                   const carrier_estimate& carrier) const;

    //! Each antenna's clock for a burst of so many symbols. The sync word at `time`
    //! starts with its symbol number `anchor`.
    std::vector<symbol_clock> clocks_of(int symbols, int anchor, double time) const;

    //! Makes the timing estimates anew, from samples with their carrier undone.
    void estimate_timing(sample_range burst, const carrier_estimate& carrier);

    //! Forgets older timing estimates, once that is worth the copying.
    void discard_timing_before(std::int64_t time);

    const sample_store& store;
    antenna_symbols timing; //!< Oerder-Meyr estimates
    std::int64_t first = 0; //!< the time of the first estimate that is kept
};

} // namespace gr::iterlink::single_carrier
