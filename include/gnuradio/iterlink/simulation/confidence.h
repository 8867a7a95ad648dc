// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

//! A two-sided 95% confidence interval of a rate.
struct interval {
    double low = 0;
    double high = 1;
};

/*!
 * The exact binomial interval of Clopper and Pearson, "The Use of Confidence or Fiducial
 * Limits Illustrated in the Case of the Binomial".
 *
 * \param frames the independent frames that were sent, at least 1
 * \param frame_errors those that failed, from 0 to `frames`
 */
ITERLINK_API interval frame_error_interval(double frames, double frame_errors);

//! Sums over all the frames of a point.
struct bit_error_sums {
    double frames = 0;
    double frame_errors = 0;
    double bits = 0;
    double errors = 0;  //!< the wrong bits
    double squares = 0; //!< the sum of the squares of each frame's wrong bits
    double worst = 0;   //!< the most wrong bits in one frame
};

/*!
 * Bit errors come in bursts, so only frames are independent. This is the interval of Fay
 * and Feuer, "Confidence Intervals for Directly Standardized Rates: A Method Based on the
 * Gamma Distribution". Its upper end allows for one more frame as bad as the worst. While
 * few frames have failed, the worst is probably still to come, so that extra frame starts
 * with half its bits wrong.
 */
ITERLINK_API interval bit_error_interval(const bit_error_sums& sums);

/*!
 * The probability that a frame's Rayleigh channel H cannot carry the rate R, whatever the
 * code: P(log2(1 + SNR |H|^2 / tx_antennas) < R). With several receive antennas it is the
 * limit of orthogonal space-time codes.
 *
 * \param snr_db the energy of a time slot over N0, in dB
 * \param bits_per_slot the rate R, from 0 to 64
 * \param tx_antennas from 1 to limits::antennas
 * \param rx_antennas from 1 to limits::antennas
 */
ITERLINK_API double
outage_probability(double snr_db, double bits_per_slot, int tx_antennas, int rx_antennas);

} // namespace gr::iterlink
