// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/coding/trellis/bcjr.h>

namespace gr::iterlink {

/*!
 * A feed-forward convolutional code that starts in the state in which it ends, and so
 * needs no tail. The BCJR decoder runs round the circle, from `warm_up` steps before the
 * frame to as many behind it.
 *
 * \param generators As for trellis::convolutional().
 * \param data_bits More than the encoder's memory.
 * \param warm_up As in bcjr_config.
 */
ITERLINK_API channel_code::sptr
tail_biting_code(const std::vector<int>& generators,
                 int data_bits,
                 bcjr_algorithm algorithm = bcjr_algorithm::exact,
                 int warm_up = 0);

} // namespace gr::iterlink
