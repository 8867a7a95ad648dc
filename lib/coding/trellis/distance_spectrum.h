// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/trellis/trellis.h>

namespace gr::iterlink {

//! The error events that start at one trellis step, indexed by the Hamming weight of
//! their coded bits.
struct distance_spectrum {
    std::vector<double> events;     //!< the number of events of each weight
    std::vector<double> wrong_bits; //!< their total information weight
};

//! The distance spectrum up to `largest_weight` of a linear code that is not
//! catastrophic, averaged over the period of the puncturing `pattern`.
distance_spectrum find_distance_spectrum(const trellis& graph,
                                         const std::vector<int>& pattern,
                                         int largest_weight);

} // namespace gr::iterlink
