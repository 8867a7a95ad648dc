// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <vector>

namespace gr::iterlink {

struct smoothing_report {
    double noise = 0; //!< the noise variance of each value before smoothing
    double kept = 0;  //!< the share of that variance that is left afterwards
};

/*!
 * A non-causal Wiener filter, H(f) = 1 - N / P(f), for noisy tracks of equal length. P is
 * the tracks' own mean periodogram, and N is its level above `quiet_from` cycles a value,
 * so the filter needs neither the Doppler nor the SNR.
 *
 * It also interpolates by `factor`, a power of two: value i moves to index i `factor`.
 */
smoothing_report
smooth(std::vector<std::vector<sample>>& tracks, std::size_t factor, double quiet_from);

} // namespace gr::iterlink
