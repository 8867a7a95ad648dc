// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <vector>

namespace gr::iterlink::ofdm {

//! What one receive antenna has measured of its paths, at some delays in some groups.
struct delay_tracks {
    /*!
     * For each transmit antenna, [group][delay]. On the way in, t = G c + noise, where c
     * is the taps and the noise has the covariance G. On the way out, the estimate of c.
     */
    std::vector<std::vector<sample>> paths;
    //! G is Hermitian and Toeplitz, and this is its first column.
    std::vector<std::complex<double>> gram;
};

/*!
 * A Wiener filter across time and frequency, whose statistics come from the tracks.
 *
 * A cosine transform along time makes Doppler components j. The taps' prior is taken to
 * be a delay profile D times a Doppler spectrum s, so each component has the estimate
 *
 *     c[j] = (G + (s[j] D)^-1)^-1 t[j].
 *
 * G holds the guard bands and each subcarrier's noise, so the band's edges cost nothing.
 * Components from `most_doppler` cycles a group up are dropped. It returns the number of
 * values that it has, in effect, fitted to each path.
 */
double
filter_tracks(std::vector<delay_tracks>& antennas, int groups, double most_doppler);

} // namespace gr::iterlink::ofdm
