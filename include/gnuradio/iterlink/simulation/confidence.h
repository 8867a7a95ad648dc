// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

//! Two-sided, at 95%.
struct interval {
    double low = 0;
    double high = 1;
};

//! Clopper and Pearson's, for independent frames.
ITERLINK_API interval frame_error_interval(double frames, double frame_errors);

struct bit_error_sums {
    double frames = 0;
    double frame_errors = 0;
    double bits = 0;
    double errors = 0;
    double squares = 0; //!< of each frame's errors
    double worst = 0;   //!< the most in one frame
};

/*!
 * Errors come in bursts, so only frames are independent. This is Fay and Feuer's gamma
 * interval over them, whose upper end allows for one more frame as bad as the worst.
 * While few frames have failed the worst is probably still to come, so that one starts
 * out half wrong.
 */
ITERLINK_API interval bit_error_interval(const bit_error_sums& sums);

/*!
 * That a frame's Rayleigh gains cannot carry this rate, whatever the code. With several
 * receive antennas it is the limit of orthogonal space-time codes.
 */
ITERLINK_API double
outage_probability(double snr_db, double bits_per_slot, int tx_antennas, int rx_antennas);

} // namespace gr::iterlink
