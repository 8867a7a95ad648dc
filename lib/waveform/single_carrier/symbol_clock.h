// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink {

//! When a burst's symbols arrive, in samples.
struct symbol_clock {
    double start = 0;
    double period = 2;

    double time_of(double symbol) const { return start + symbol * period; }
};

/*!
 * The straight line through a burst's timing tones, of which tone i is at `first_time` +
 * i `spacing`. Tones cannot tell one symbol from the next, so `symbol` is put nearest to
 * `time`.
 */
symbol_clock fit_clock(std::span<const sample> tones,
                       double first_time,
                       double spacing,
                       double symbol,
                       double time);

} // namespace gr::iterlink
