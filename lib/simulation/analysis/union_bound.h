// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/trellis/distance_spectrum.h"

#include <gnuradio/iterlink/modulation/constellation.h>
#include <gnuradio/iterlink/simulation/error_bound.h>

namespace gr::iterlink {

//! A frame of bit-interleaved coded modulation that has one Rayleigh fade on each path.
struct block_fading_frame {
    distance_spectrum spectrum;
    constellation points;
    int data_bits;
    int tx_antennas;
    int rx_antennas;
};

/*!
 * The union bound with error-free feedback. With every other bit known, each coded bit is
 * a choice between two points, through the channel's whole power gain g. So an error
 * event of d bits has the probability
 *
 *     Q(sqrt(g x the sum of d squared distances / 2 N0)),
 *
 * which Craig's form of Q averages over the points. The gain is chi-squared. The union of
 * events is capped before that last average, since it diverges in a deep fade: see
 * Malkamaki and Leib, "Evaluating the Performance of Convolutional Codes over Block
 * Fading Channels".
 */
error_bound feedback_union_bound(const block_fading_frame& frame, double snr_db);

} // namespace gr::iterlink
