// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <vector>

namespace gr::iterlink {

struct smoothing_report {
    double noise = 0; //!< the variance of each value, before
    double kept = 0;  //!< the share of it that is left
};

/*!
 * Wiener-filters noisy tracks of equal length, and makes each `factor` times as dense:
 * value i moves to i `factor`. It is told nothing, but takes the spectrum from the tracks
 * themselves, and the noise from above `quiet_from` cycles a value. The factor is a power
 * of two.
 */
smoothing_report
smooth(std::vector<std::vector<sample>>& tracks, std::size_t factor, double quiet_from);

} // namespace gr::iterlink
