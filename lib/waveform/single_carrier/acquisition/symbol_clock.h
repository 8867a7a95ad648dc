// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <vector>

namespace gr::iterlink::single_carrier {

//! When a burst's symbols arrive, in samples.
struct symbol_clock {
    double start = 0;
    double period = 2;

    double time_of(double symbol) const { return start + symbol * period; }
};

/*!
 * Fits a constant clock offset to a burst's Oerder-Meyr timing estimates, by the peak of
 * their periodogram. The antennas share that offset, and each has a delay of its own.
 * Estimate i was made at sample `first_time` + i `spacing`. They give the time only
 * modulo one symbol, so symbol number `symbol` is put nearest to `time`.
 */
std::vector<symbol_clock> fit_clocks(antenna_inputs estimates,
                                     double first_time,
                                     double spacing,
                                     double symbol,
                                     double time);

} // namespace gr::iterlink::single_carrier
